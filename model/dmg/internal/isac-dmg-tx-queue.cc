// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-dmg-tx-queue.h"

#include "isac-dmg-timing.h"

#include "ns3/isac-dmg-mcs.h"

#include <algorithm>

namespace ns3::isac
{

namespace
{

/// BlockAckReq attempts in a row. It does not follow RetryLimit, since a lost request strands
/// confirmed frames in the receiver's buffer.
constexpr uint32_t MAX_REQUESTS = 32;

/// The time that a PPDU reserves after its end, for the answer.
Time
GetNav(const DmgPpdu& ppdu)
{
    if (ppdu.receiver.IsGroup())
    {
        return {};
    }
    const bool single = ppdu.kind == DmgFrameKind::DATA && ppdu.mpdus == 1;
    return dmgtiming::Sifs() + DmgMcs(ppdu.mcs).GetResponseMcs().GetDuration(
                                   single ? DmgFrame::ACK_BYTES : DmgFrame::BLOCK_ACK_BYTES);
}

bool
Fits(const DmgPpdu& ppdu, Time airtime)
{
    return DmgMcs(ppdu.mcs).GetDuration(ppdu.psduBytes, ppdu.trnUnits) + GetNav(ppdu) <= airtime;
}

bool
Confirms(const DmgFrame& answer, uint64_t sequence)
{
    const uint64_t bit = sequence - answer.startSequence;
    return answer.ppdu.kind == DmgFrameKind::ACK ||
           (bit < DmgFrame::WINDOW && (answer.bitmap >> bit & 1));
}

} // namespace

DmgTxQueue::DmgTxQueue(Mac48Address receiver)
    : m_receiver(receiver)
{
}

void
DmgTxQueue::Push(Ptr<const Packet> packet, uint16_t protocol)
{
    m_mpdus.push_back({packet, protocol, m_nextSequence++, 0});
}

bool
DmgTxQueue::HasWork() const
{
    return !m_mpdus.empty() || m_requestsLeft > 0;
}

std::optional<DmgFrame>
DmgTxQueue::Compose(const DmgTxLimits& limits) const
{
    DmgFrame frame;
    DmgPpdu& ppdu = frame.ppdu;
    ppdu.receiver = m_receiver;
    if (m_requestsLeft > 0)
    {
        ppdu.kind = DmgFrameKind::BLOCK_ACK_REQUEST;
        ppdu.mcs = DmgMcs(limits.mcs).GetResponseMcs().GetIndex();
        ppdu.psduBytes = DmgFrame::BLOCK_ACK_REQUEST_BYTES;
        frame.startSequence = m_mpdus.empty() ? m_nextSequence : m_mpdus.front().sequence;
    }
    else
    {
        const bool group = m_receiver.IsGroup();
        ppdu.mcs = group ? std::min(limits.mcs, 1U) : limits.mcs;
        ppdu.trnUnits = group ? 0 : limits.trnUnits;
        Aggregate(frame, limits);
    }
    if (!Fits(ppdu, limits.airtime))
    {
        return std::nullopt;
    }
    frame.nav = GetNav(ppdu);
    return frame;
}

void
DmgTxQueue::Aggregate(DmgFrame& frame, const DmgTxLimits& limits) const
{
    const DmgMpdu& oldest = m_mpdus.front();
    frame.data.push_back(oldest);
    frame.ppdu.psduBytes = oldest.GetBytes();
    if (frame.ppdu.mcs == 0 || m_receiver.IsGroup())
    {
        return;
    }
    const uint32_t maxBytes =
        std::min(limits.maxAmpduBytes, DmgMcs(frame.ppdu.mcs).GetMaxPsduBytes(frame.ppdu.trnUnits));
    DmgPpdu longer = frame.ppdu;
    longer.psduBytes = ExtendAmpdu(0, oldest);
    for (auto next = m_mpdus.begin() + 1; next != m_mpdus.end(); ++next)
    {
        longer.psduBytes = ExtendAmpdu(longer.psduBytes, *next);
        ++longer.mpdus;
        if (next->sequence >= oldest.sequence + DmgFrame::WINDOW || longer.psduBytes > maxBytes ||
            !Fits(longer, limits.airtime))
        {
            break;
        }
        frame.data.push_back(*next);
        frame.ppdu = longer;
    }
}

DmgTxOutcome
DmgTxQueue::Settle(const DmgPpdu& sent, const DmgFrame* answer, uint32_t retryLimit)
{
    DmgTxOutcome outcome;
    if (sent.kind == DmgFrameKind::BLOCK_ACK_REQUEST)
    {
        m_receiverWaits = !answer;
        m_requestsLeft = answer ? 0 : m_requestsLeft - 1;
        return outcome;
    }
    const auto end = m_mpdus.begin() + sent.mpdus;
    auto kept = m_mpdus.begin();
    for (auto mpdu = m_mpdus.begin(); mpdu != end; ++mpdu)
    {
        if (m_receiver.IsGroup() || (answer && Confirms(*answer, mpdu->sequence)))
        {
            outcome.done.push_back(mpdu->packet);
        }
        else if (++mpdu->attempts >= retryLimit)
        {
            outcome.dropped.push_back(mpdu->packet);
        }
        else
        {
            *kept++ = *mpdu;
        }
    }
    m_mpdus.erase(kept, end);
    // A receiver that missed every request is asked again as soon as it answers.
    if (!outcome.dropped.empty() || (m_receiverWaits && answer))
    {
        m_receiverWaits = true;
        m_requestsLeft = MAX_REQUESTS;
    }
    return outcome;
}

} // namespace ns3::isac
