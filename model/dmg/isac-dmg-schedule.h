// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_DMG_SCHEDULE_H
#define ISAC_DMG_SCHEDULE_H

#include "ns3/mac48-address.h"
#include "ns3/nstime.h"
#include "ns3/object.h"

#include <vector>

namespace ns3::isac
{

/**
 * @ingroup isac
 * A stretch of a beacon interval with one rule of access.
 */
struct DmgPeriod
{
    /// Who may send.
    enum class Kind
    {
        BEACON_HEADER, ///< Only the access point, and only beacons
        CONTENTION,    ///< Whoever wins the backoff
        SERVICE,       ///< Only the source, and only to the destination
    };

    Kind kind{Kind::BEACON_HEADER}; ///< Who may send
    Time start;                     ///< Its first instant
    Time end;                       ///< The first instant after it
    Mac48Address source;            ///< The owner of a service period
    Mac48Address destination;       ///< The owner's peer
};

/**
 * @ingroup isac
 * The layout of every beacon interval of one 802.11ad network: a beacon header, then service
 * periods with contention in between. Intervals count from time zero. The access point and its
 * stations share one object, in place of association and clock synchronization.
 */
class DmgSchedule : public Object
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    /**
     * Reserve the same stretch of every beacon interval. Stops the program if it overlaps the
     * beacon header or another service period, leaves the interval, or comes after the run began.
     * @param source the only device that may start an exchange
     * @param destination the only device that it may send to
     * @param start the offset from the start of the beacon interval
     * @param duration the length, 1 to 32767 us
     */
    void AddServicePeriod(Mac48Address source, Mac48Address destination, Time start, Time duration);

    /// @return the service periods in order, with times as offsets into the beacon interval
    const std::vector<DmgPeriod>& GetServicePeriods() const;

    /**
     * @param time a simulation time
     * @return the period that holds it, with simulation times
     */
    DmgPeriod GetPeriod(Time time) const;

    /// @return the length of a beacon interval
    Time GetBeaconInterval() const;

    /// @return the length of the beacon header: the sweep, the A-BFT and an MBIFS after each
    Time GetBeaconHeaderDuration() const;

    /// @return the time from the start of one beacon of the sweep to the start of the next
    static Time GetBeaconSpacing();

    /// @return the number of beacons in a sweep
    uint32_t GetSectors() const;

    /// @return the number of slots in the A-BFT
    uint32_t GetAbftSlots() const;

    /// @return the number of SSW frames that an A-BFT slot has room for
    uint32_t GetAbftFrames() const;

  private:
    void NotifyConstructionCompleted() override;

    Time m_beaconInterval;                   ///< Length of a beacon interval
    uint32_t m_sectors{0};                   ///< Beacons in a sweep
    uint32_t m_abftSlots{0};                 ///< Slots in the A-BFT
    uint32_t m_abftFrames{0};                ///< SSW frames in a slot
    std::vector<DmgPeriod> m_servicePeriods; ///< In order of start
};

} // namespace ns3::isac

#endif // ISAC_DMG_SCHEDULE_H
