// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_DMG_TX_QUEUE_H
#define ISAC_DMG_TX_QUEUE_H

#include "isac-dmg-frame.h"

#include <deque>
#include <optional>

namespace ns3::isac
{

/// What the next PPDU may be.
struct DmgTxLimits
{
    uint32_t mcs{0};           ///< The MCS of unicast data
    uint32_t trnUnits{0};      ///< The TRN units on unicast data
    uint32_t maxAmpduBytes{0}; ///< The longest A-MPDU
    Time airtime;              ///< The time for the PPDU and its answer
};

/// The packets that left a queue with an exchange.
struct DmgTxOutcome
{
    std::vector<Ptr<const Packet>> done;    ///< Confirmed, or sent to a group
    std::vector<Ptr<const Packet>> dropped; ///< Given up at the retry limit
};

/// The frames for one receiver or group, each kept until it is confirmed or given up.
class DmgTxQueue
{
  public:
    /// @param receiver the addressee of every frame
    explicit DmgTxQueue(Mac48Address receiver);

    /**
     * @param packet a payload to append
     * @param protocol its EtherType
     */
    void Push(Ptr<const Packet> packet, uint16_t protocol);

    /// @return whether there is data or a BlockAckReq to send
    bool HasWork() const;

    /**
     * @param limits what the PPDU may be
     * @return a BlockAckReq if one is due, or else the oldest frames; nothing if none fits
     */
    std::optional<DmgFrame> Compose(const DmgTxLimits& limits) const;

    /**
     * Close the exchange that the last composed PPDU began.
     * @param sent that PPDU
     * @param answer the ACK or BlockAck, or null if none came
     * @param retryLimit the most transmissions of one frame
     * @return the packets that leave the queue
     */
    DmgTxOutcome Settle(const DmgPpdu& sent, const DmgFrame* answer, uint32_t retryLimit);

  private:
    /**
     * Add as many of the oldest frames to a PPDU as the limits and the window allow.
     * @param frame a data PPDU with its MCS and TRN units
     * @param limits what it may be
     */
    void Aggregate(DmgFrame& frame, const DmgTxLimits& limits) const;

    Mac48Address m_receiver;     ///< The addressee
    std::deque<DmgMpdu> m_mpdus; ///< In order of sequence number
    uint64_t m_nextSequence{0};  ///< The number of the next new frame
    bool m_receiverWaits{false}; ///< Whether the receiver may be waiting for a dropped frame
    uint32_t m_requestsLeft{0};  ///< BlockAckReq attempts before data goes on regardless
};

} // namespace ns3::isac

#endif // ISAC_DMG_TX_QUEUE_H
