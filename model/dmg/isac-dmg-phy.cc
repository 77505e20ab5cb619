// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-dmg-phy.h"

#include "internal/isac-dmg-port.h"
#include "internal/isac-dmg-timing.h"
#include "isac-dmg-mac.h"
#include "isac-dmg-mcs.h"

#include "ns3/double.h"
#include "ns3/isac-error.h"
#include "ns3/log.h"
#include "ns3/mobility-model.h"
#include "ns3/net-device.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/random-variable-stream.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-channel.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::isac
{

NS_LOG_COMPONENT_DEFINE("IsacDmgPhy");
NS_OBJECT_ENSURE_REGISTERED(DmgPhy);

namespace
{

/// A direction as seen by an antenna that is panned, then tilted, until its +x lies along an axis.
Angles
ToAntennaFrame(const Vector& direction, const Vector& axis)
{
    if (direction.GetLength() == 0)
    {
        return {0, M_PI / 2};
    }
    const double pan = std::atan2(axis.y, axis.x);
    const double tilt = std::atan2(axis.z, std::hypot(axis.x, axis.y));
    const double ahead = direction.x * std::cos(pan) + direction.y * std::sin(pan);
    const double x = ahead * std::cos(tilt) + direction.z * std::sin(tilt);
    const double y = direction.y * std::cos(pan) - direction.x * std::sin(pan);
    const double z = direction.z * std::cos(tilt) - ahead * std::sin(tilt);
    return {std::atan2(y, x), std::atan2(std::hypot(x, y), z)};
}

} // namespace

TypeId
DmgPhy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::isac::DmgPhy")
            .SetParent<Object>()
            .SetGroupName("Isac")
            .AddConstructor<DmgPhy>()
            .AddAttribute(
                "ChannelNumber",
                "The 802.11ad channel, 1 (58.32 GHz) to 6 (69.12 GHz).",
                TypeId::ATTR_GET | TypeId::ATTR_CONSTRUCT,
                UintegerValue(2),
                MakeUintegerAccessor(&DmgPhy::SetChannelNumber, &DmgPhy::GetChannelNumber),
                MakeUintegerChecker<uint32_t>())
            .AddAttribute("TxPower",
                          "The power into the antenna, in dBm.",
                          DoubleValue(20),
                          MakeDoubleAccessor(&DmgPhy::m_txPowerDbm),
                          MakeDoubleChecker<double>(-100, 100))
            .AddAttribute("NoiseFigure",
                          "The receiver's noise figure, in dB.",
                          DoubleValue(10),
                          MakeDoubleAccessor(&DmgPhy::m_noiseFigureDb),
                          MakeDoubleChecker<double>(0, 100))
            .AddAttribute("Antenna",
                          "The sector pattern. The device turns its +x axis toward the peer.",
                          StringValue("ns3::isac::DmgSectorAntenna"),
                          MakePointerAccessor(&DmgPhy::m_antenna),
                          MakePointerChecker<AntennaModel>())
            .AddAttribute("QuasiOmniGain",
                          "The gain for listening and for group-addressed frames, in dBi.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&DmgPhy::m_quasiOmniGainDb),
                          MakeDoubleChecker<double>(-50, 50))
            .AddAttribute("CcaSensitivity",
                          "The weakest PPDU that is detected and makes the medium busy, in dBm.",
                          DoubleValue(-78),
                          MakeDoubleAccessor(&DmgPhy::m_ccaSensitivityDbm),
                          MakeDoubleChecker<double>(-200, 100))
            .AddAttribute("CcaEnergyThreshold",
                          "The weakest energy of any kind that makes the medium busy, in dBm.",
                          DoubleValue(-48),
                          MakeDoubleAccessor(&DmgPhy::m_ccaEnergyDbm),
                          MakeDoubleChecker<double>(-200, 100))
            .AddAttribute("CaptureThreshold",
                          "The lead that a preamble needs over those within 1 us of it, in dB.",
                          DoubleValue(10),
                          MakeDoubleAccessor(&DmgPhy::m_captureDb),
                          MakeDoubleChecker<double>(0, 200))
            .AddAttribute(
                "FrameErrorRate",
                "The probability that this receiver loses an MPDU of any kind despite its SINR.",
                DoubleValue(0),
                MakeDoubleAccessor(&DmgPhy::m_frameErrorRate),
                MakeDoubleChecker<double>(0, 1))
            .AddTraceSource("TxBegin",
                            "A PPDU starts to leave this device.",
                            MakeTraceSourceAccessor(&DmgPhy::m_txBeginTrace),
                            "ns3::isac::DmgPpdu::TracedCallback")
            .AddTraceSource("RxOk",
                            "A PPDU for any receiver has ended, and at least one MPDU was decoded.",
                            MakeTraceSourceAccessor(&DmgPhy::m_rxOkTrace),
                            "ns3::isac::DmgPhy::RxTracedCallback")
            .AddTraceSource("RxError",
                            "The PPDU under reception has ended, and no MPDU was decoded.",
                            MakeTraceSourceAccessor(&DmgPhy::m_rxErrorTrace),
                            "ns3::isac::DmgPhy::RxTracedCallback")
            .AddTraceSource("Sniffer",
                            "The octets of each MPDU that is sent or decoded.",
                            MakeTraceSourceAccessor(&DmgPhy::m_snifferTrace),
                            "ns3::isac::DmgPhy::SnifferTracedCallback");
    return tid;
}

DmgPhy::DmgPhy()
    : m_random(CreateObject<UniformRandomVariable>())
{
}

DmgPhy::~DmgPhy() = default;

void
DmgPhy::Attach(Ptr<NetDevice> device, DmgMac* mac, Ptr<SpectrumChannel> channel)
{
    m_mac = mac;
    m_port =
        CreateObject<DmgPort>(GetFrequency(), [this](const DmgSignal& signal) { Arrive(signal); });
    m_port->SetDevice(device);
    m_port->SetChannel(channel);
}

void
DmgPhy::DoInitialize()
{
    GetMobility(); // Report a missing one before any traffic.
    Object::DoInitialize();
}

void
DmgPhy::DoDispose()
{
    m_reception.Cancel();
    m_reception = EventId();
    m_signals.clear();
    m_mac = nullptr;
    if (m_port)
    {
        m_port->Dispose();
    }
    // A listener may own this PHY.
    m_txBeginTrace = {};
    m_rxOkTrace = {};
    m_rxErrorTrace = {};
    m_snifferTrace = {};
    Object::DoDispose();
}

Ptr<NetDevice>
DmgPhy::GetDevice() const
{
    return m_port ? m_port->GetDevice() : nullptr;
}

Ptr<MobilityModel>
DmgPhy::GetMobility() const
{
    if (!m_port)
    {
        Fail("This DmgPhy belongs to no device. Create devices with DmgHelper.");
    }
    return m_port->GetMobility();
}

Ptr<SpectrumChannel>
DmgPhy::GetChannel() const
{
    return m_port ? m_port->GetSpectrumChannel() : nullptr;
}

void
DmgPhy::SetChannelNumber(uint32_t channelNumber)
{
    GetDmgChannelFrequency(channelNumber); // Checks the range.
    if (m_port && channelNumber != m_channelNumber)
    {
        Fail("An installed 802.11ad device cannot change its ChannelNumber. Set it on the "
             "DmgHelper.");
    }
    m_channelNumber = channelNumber;
}

uint32_t
DmgPhy::GetChannelNumber() const
{
    return m_channelNumber;
}

double
DmgPhy::GetFrequency() const
{
    return GetDmgChannelFrequency(m_channelNumber);
}

double
DmgPhy::GetTxPowerDbm() const
{
    return m_txPowerDbm;
}

double
DmgPhy::GetNoiseDbm() const
{
    return GetDmgNoiseDbm(m_noiseFigureDb);
}

double
DmgPhy::GetGainDb(const Vector& direction, const Vector& peerPosition, DmgBeam beam) const
{
    return GetGainAlongDb(direction, peerPosition - GetMobility()->GetPosition(), beam);
}

double
DmgPhy::GetGainAlongDb(const Vector& direction, const Vector& axis, DmgBeam beam) const
{
    if (beam == DmgBeam::QUASI_OMNI)
    {
        return m_quasiOmniGainDb;
    }
    if (!m_antenna)
    {
        Fail("The Antenna of a DmgPhy is null. Give it an AntennaModel, or keep the default.");
    }
    return m_antenna->GetGainDb(ToAntennaFrame(direction, axis));
}

int64_t
DmgPhy::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

bool
DmgPhy::IsTransmitting() const
{
    return Simulator::Now() < m_txEnd;
}

DmgPpdu
DmgPhy::Transmit(DmgFrame frame)
{
    NS_ASSERT(!IsTransmitting());
    const Ptr<NetDevice> device = GetDevice();
    DmgPpdu& ppdu = frame.ppdu;
    // Not a global counter, so that a second simulation in one process repeats the first.
    ppdu.uid = (uint64_t{device->GetNode()->GetId()} << 44) +
               (uint64_t{device->GetIfIndex()} << 36) + ++m_sent;
    ppdu.start = Simulator::Now();
    ppdu.duration = DmgMcs(ppdu.mcs).GetDuration(ppdu.psduBytes, ppdu.trnUnits);
    ppdu.frequency = GetFrequency();
    ppdu.txBeam = DmgBeam::QUASI_OMNI;
    Vector axis;
    if (ppdu.kind == DmgFrameKind::BEACON)
    {
        const double azimuth = 2 * M_PI * frame.beacon.sector / frame.beacon.sectors;
        axis = {std::cos(azimuth), std::sin(azimuth), 0};
        ppdu.txBeam = DmgBeam::SWEEP;
    }
    else if (const auto peer = ppdu.receiver.IsGroup() ? nullptr : m_port->FindPeer(ppdu.receiver))
    {
        axis = peer->GetPosition() - GetMobility()->GetPosition();
        ppdu.txBeam = DmgBeam::SECTOR;
    }
    NS_LOG_DEBUG(ppdu.transmitter << " sends " << ppdu.psduBytes << " octets to " << ppdu.receiver);

    m_reception.Cancel();
    m_txEnd = ppdu.start + ppdu.duration;
    const auto shared = std::make_shared<const DmgFrame>(std::move(frame));
    m_txBeginTrace(shared->ppdu);
    Sniff(*shared, ~uint64_t{0});
    m_port->Send(shared,
                 DmgDbToRatio(m_txPowerDbm - 30),
                 [this, axis, beam = shared->ppdu.txBeam](const Vector& direction) {
                     return GetGainAlongDb(direction, axis, beam);
                 });
    return shared->ppdu;
}

void
DmgPhy::Arrive(const DmgSignal& signal)
{
    if (m_reception.IsExpired())
    {
        const Time horizon = signal.start - dmgtiming::Detection();
        const auto past = [horizon](const DmgSignal& other) { return other.end < horizon; };
        m_signals.erase(std::remove_if(m_signals.begin(), m_signals.end(), past), m_signals.end());
    }
    m_signals.push_back(signal);

    const auto beforeAntenna = [this](double dbm) {
        return DmgDbToRatio(dbm - 30 - m_quasiOmniGainDb);
    };
    if (signal.frame && signal.power >= beforeAntenna(m_ccaSensitivityDbm))
    {
        Simulator::Schedule(dmgtiming::Detection(), &DmgPhy::Detect, Ptr<DmgPhy>(this), signal);
        return;
    }
    const Time end = GetEnergyEnd(m_signals, signal.start, beforeAntenna(m_ccaEnergyDbm));
    if (end > signal.start)
    {
        m_mac->NotifyBusy(end, false);
    }
}

void
DmgPhy::Detect(const DmgSignal& signal)
{
    if (!m_mac)
    {
        return;
    }
    m_mac->NotifyBusy(signal.end, true);
    if (m_txEnd > signal.start || !m_reception.IsExpired())
    {
        return;
    }
    // No beam is chosen yet, so simultaneous preambles compete at their quasi-omni powers.
    double rivals = 0;
    for (const DmgSignal& other : m_signals)
    {
        if (other.frame && other.frame != signal.frame &&
            other.start >= signal.start - dmgtiming::Detection())
        {
            rivals += other.power;
        }
    }
    if (signal.power > rivals * DmgDbToRatio(m_captureDb))
    {
        m_reception =
            Simulator::Schedule(signal.end - Simulator::Now(), &DmgPhy::EndReception, this, signal);
    }
}

void
DmgPhy::EndReception(const DmgSignal& signal)
{
    const DmgFrame& frame = *signal.frame;
    const DmgBeam beam =
        frame.ppdu.kind == DmgFrameKind::BEACON ? DmgBeam::QUASI_OMNI : DmgBeam::SECTOR;
    const auto amplify = [&](DmgSignal any) {
        any.power *= DmgDbToRatio(GetGainAlongDb(any.direction, signal.direction, beam));
        return any;
    };
    std::vector<DmgSignal> others;
    for (const DmgSignal& other : m_signals)
    {
        if (other.frame != signal.frame && other.end > signal.start)
        {
            others.push_back(amplify(other));
        }
    }
    DmgDecoding decoding = Decode(amplify(signal), others, m_noiseFigureDb);
    for (uint32_t i = 0; m_frameErrorRate > 0 && i < frame.ppdu.mpdus; ++i)
    {
        if (m_random->GetValue() < m_frameErrorRate)
        {
            decoding.mpdus &= ~(uint64_t{1} << i);
        }
    }
    if (decoding.mpdus == 0)
    {
        m_rxErrorTrace(frame.ppdu, decoding.sinrDb, beam);
        return;
    }
    m_rxOkTrace(frame.ppdu, decoding.sinrDb, beam);
    Sniff(frame, decoding.mpdus);
    m_mac->Receive(frame, decoding.mpdus);
}

void
DmgPhy::Sniff(const DmgFrame& frame, uint64_t mpdus) const
{
    for (uint32_t i = 0; !m_snifferTrace.IsEmpty() && i < frame.ppdu.mpdus; ++i)
    {
        if (mpdus >> i & 1)
        {
            m_snifferTrace(frame.ppdu, SerializeMpdu(frame, i));
        }
    }
}

} // namespace ns3::isac
