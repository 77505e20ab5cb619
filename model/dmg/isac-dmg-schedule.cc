// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-dmg-schedule.h"

#include "internal/isac-dmg-frame.h"
#include "internal/isac-dmg-timing.h"
#include "isac-dmg-mcs.h"

#include "ns3/isac-error.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::isac
{

NS_OBJECT_ENSURE_REGISTERED(DmgSchedule);

namespace
{

Time
RoundUpToMicroseconds(Time time)
{
    return MicroSeconds((time.GetNanoSeconds() + 999) / 1000);
}

/// A time as text in microseconds.
std::string
InUs(Time time)
{
    std::ostringstream text;
    text.precision(12);
    text << time.GetNanoSeconds() / 1e3 << " us";
    return text.str();
}

} // namespace

TypeId
DmgSchedule::GetTypeId()
{
    constexpr uint32_t fixed = TypeId::ATTR_GET | TypeId::ATTR_CONSTRUCT;
    static TypeId tid =
        TypeId("ns3::isac::DmgSchedule")
            .SetParent<Object>()
            .SetGroupName("Isac")
            .AddConstructor<DmgSchedule>()
            .AddAttribute("BeaconInterval",
                          "The time between sector sweeps: 1 to 1024 times 1024 us.",
                          fixed,
                          TimeValue(MicroSeconds(102400)),
                          MakeTimeAccessor(&DmgSchedule::m_beaconInterval),
                          MakeTimeChecker())
            .AddAttribute("Sectors",
                          "The number of beacons in a sweep, each on its own sector.",
                          fixed,
                          UintegerValue(32),
                          MakeUintegerAccessor(&DmgSchedule::m_sectors),
                          MakeUintegerChecker<uint32_t>(1, 64))
            .AddAttribute("AbftSlots",
                          "The number of slots in the A-BFT.",
                          fixed,
                          UintegerValue(8),
                          MakeUintegerAccessor(&DmgSchedule::m_abftSlots),
                          MakeUintegerChecker<uint32_t>(1, 8))
            .AddAttribute("AbftFrames",
                          "The number of SSW frames that an A-BFT slot has room for.",
                          fixed,
                          UintegerValue(8),
                          MakeUintegerAccessor(&DmgSchedule::m_abftFrames),
                          MakeUintegerChecker<uint32_t>(1, 16));
    return tid;
}

void
DmgSchedule::NotifyConstructionCompleted()
{
    Object::NotifyConstructionCompleted();
    const Time unit = MicroSeconds(1024);
    if (m_beaconInterval < unit || m_beaconInterval > unit * 1024 ||
        m_beaconInterval.GetTimeStep() % unit.GetTimeStep() != 0)
    {
        Fail("A BeaconInterval of ",
             InUs(m_beaconInterval),
             " is not allowed. Choose 1 to 1024 times 1024 us.");
    }
    if (GetBeaconHeaderDuration() >= m_beaconInterval)
    {
        Fail("The beacon header of ",
             InUs(GetBeaconHeaderDuration()),
             " fills the BeaconInterval of ",
             InUs(m_beaconInterval),
             ". Lengthen the interval, or lower Sectors, AbftSlots or AbftFrames.");
    }
}

void
DmgSchedule::AddServicePeriod(Mac48Address source,
                              Mac48Address destination,
                              Time start,
                              Time duration)
{
    const Time end = start + duration;
    if (IsInitialized())
    {
        Fail("Service periods are static. Add them before the devices start to run.");
    }
    if (source == destination || source.IsGroup() || destination.IsGroup())
    {
        Fail("A service period cannot lead from ",
             source,
             " to ",
             destination,
             ". Name two different devices.");
    }
    if (duration < MicroSeconds(1) || duration > MicroSeconds(32767))
    {
        Fail("A service period cannot last ",
             InUs(duration),
             ". Choose from 1 to 32767 us, and add several for more.");
    }
    if (start < GetBeaconHeaderDuration() || end > m_beaconInterval)
    {
        Fail("A service period cannot run from ",
             InUs(start),
             " to ",
             InUs(end),
             ". Keep it within ",
             InUs(GetBeaconHeaderDuration()),
             " to ",
             InUs(m_beaconInterval),
             ", the beacon interval after its header.");
    }
    const auto next = std::find_if(m_servicePeriods.begin(),
                                   m_servicePeriods.end(),
                                   [start](const DmgPeriod& other) { return other.end > start; });
    if (next != m_servicePeriods.end() && next->start < end)
    {
        Fail("The service period from ",
             InUs(start),
             " to ",
             InUs(end),
             " overlaps the one from ",
             InUs(next->start),
             " to ",
             InUs(next->end),
             ". Move one of them.");
    }
    m_servicePeriods.insert(next, {DmgPeriod::Kind::SERVICE, start, end, source, destination});
}

const std::vector<DmgPeriod>&
DmgSchedule::GetServicePeriods() const
{
    return m_servicePeriods;
}

DmgPeriod
DmgSchedule::GetPeriod(Time time) const
{
    const Time offset = TimeStep(time.GetTimeStep() % m_beaconInterval.GetTimeStep());
    const Time header = GetBeaconHeaderDuration();
    DmgPeriod period{DmgPeriod::Kind::BEACON_HEADER, Time(), header, {}, {}};
    if (offset >= header)
    {
        period = {DmgPeriod::Kind::CONTENTION, header, m_beaconInterval, {}, {}};
        for (const DmgPeriod& service : m_servicePeriods)
        {
            if (offset < service.start)
            {
                period.end = service.start;
                break;
            }
            if (offset < service.end)
            {
                period = service;
                break;
            }
            period.start = service.end;
        }
    }
    period.start += time - offset;
    period.end += time - offset;
    return period;
}

Time
DmgSchedule::GetBeaconInterval() const
{
    return m_beaconInterval;
}

Time
DmgSchedule::GetBeaconHeaderDuration() const
{
    using namespace dmgtiming;
    const DmgMcs control(0);
    const Time ssw = control.GetDuration(26);
    const Time sswFeedback = control.GetDuration(28);
    const Time propagation = NanoSeconds(100);
    const Time sweep = GetBeaconSpacing() * m_sectors - Sbifs();
    const Time slot = RoundUpToMicroseconds(propagation + (ssw + Sbifs()) * m_abftFrames - Sbifs() +
                                            sswFeedback + Mbifs() * 2);
    return sweep + Mbifs() + slot * m_abftSlots + Mbifs();
}

Time
DmgSchedule::GetBeaconSpacing()
{
    return RoundUpToMicroseconds(DmgMcs(0).GetDuration(DmgFrame::BEACON_BYTES)) +
           dmgtiming::Sbifs();
}

uint32_t
DmgSchedule::GetSectors() const
{
    return m_sectors;
}

uint32_t
DmgSchedule::GetAbftSlots() const
{
    return m_abftSlots;
}

uint32_t
DmgSchedule::GetAbftFrames() const
{
    return m_abftFrames;
}

} // namespace ns3::isac
