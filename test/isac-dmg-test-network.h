// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_DMG_TEST_NETWORK_H
#define ISAC_DMG_TEST_NETWORK_H

#include "ns3/abort.h"
#include "ns3/isac-dmg-helper.h"

#include <map>
#include <vector>

namespace ns3::isac::test
{

/// An 802.11ad network without IP that logs what its devices do. Device 0 is the access point.
class DmgNetwork
{
  public:
    /// What became of one packet.
    struct Fate
    {
        uint32_t from{0};      ///< The sending device
        uint32_t done{0};      ///< TxDone events
        uint32_t dropped{0};   ///< Drop events
        uint32_t delivered{0}; ///< Deliveries to a node
    };

    /// One firing of RxOk.
    struct Reception
    {
        DmgPpdu ppdu;  ///< The record
        double sinrDb; ///< The SINR
        DmgBeam beam;  ///< The receive beam
    };

    /// What one device did.
    struct Log
    {
        std::vector<Reception> receptions;       ///< From RxOk
        std::vector<uint64_t> delivered;         ///< Packet identifiers, in order of delivery
        uint32_t timeouts{0};                    ///< From ResponseTimeout
        uint32_t done{0};                        ///< From TxDone
        std::map<DmgDropReason, uint32_t> drops; ///< From Drop
    };

    /// Put one device at each position, with fixed streams.
    DmgNetwork(DmgHelper helper, const std::vector<Vector>& positions);

    /// The origin, then stations spread evenly on a circle around it.
    static std::vector<Vector> Ring(uint32_t stations, double radius);

    /// A device by index.
    Ptr<DmgNetDevice> Device(uint32_t index) const;

    /// Offer packets at a time; a receiver of GROUP means broadcast. 1492 octets make a 1500-octet
    /// MSDU.
    void Send(Time when, uint32_t from, uint32_t to, uint32_t count, uint32_t bytes = 1492);

    /// Keep a station's queue for the access point from ever running short.
    void Saturate(uint32_t station);

    /// Run for a time.
    static void Run(Time duration);

    /// The PPDUs of one kind that were sent.
    std::vector<DmgPpdu> Sent(DmgFrameKind kind) const;

    static constexpr uint32_t GROUP = UINT32_MAX; ///< The broadcast receiver

    NetDeviceContainer devices;     ///< The devices
    std::vector<DmgPpdu> ppdus;     ///< Every PPDU, in order of start
    std::vector<Log> logs;          ///< By device
    std::map<uint64_t, Fate> fates; ///< By packet identifier

  private:
    /// Log a device's trace sources.
    void Watch(uint32_t index);

    /// Offer packets now.
    void Offer(uint32_t from, uint32_t to, uint32_t count, uint32_t bytes) const;

    std::vector<bool> m_saturated; ///< By device
};

/// Connect a lambda to a trace source with the given arguments.
template <typename... Args, typename Function>
void
ConnectLambda(Ptr<Object> object, const std::string& name, Function function)
{
    struct Holder : SimpleRefCount<Holder>
    {
        explicit Holder(Function held)
            : function(held)
        {
        }

        void Call(Args... args)
        {
            function(args...);
        }

        Function function;
    };

    NS_ABORT_UNLESS(
        object->TraceConnectWithoutContext(name,
                                           MakeCallback(&Holder::Call, Create<Holder>(function))));
}

} // namespace ns3::isac::test

#endif // ISAC_DMG_TEST_NETWORK_H
