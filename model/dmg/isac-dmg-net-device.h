// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_DMG_NET_DEVICE_H
#define ISAC_DMG_NET_DEVICE_H

#include "isac-dmg-mac.h"
#include "isac-dmg-phy.h"

#include "ns3/net-device.h"

namespace ns3
{
class NetDeviceQueue;
}

namespace ns3::isac
{

/**
 * @ingroup isac
 * An IEEE 802.11ad (DMG) device on a SpectrumChannel. DmgHelper creates it.
 */
class DmgNetDevice : public NetDevice
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    DmgNetDevice();
    ~DmgNetDevice() override;

    /// @return the PHY
    Ptr<DmgPhy> GetPhy() const;

    /// @return the MAC
    Ptr<DmgMac> GetMac() const;

    /// @cond
    // The interface of NetDevice, which documents it.
    void SetIfIndex(const uint32_t index) override;
    uint32_t GetIfIndex() const override;
    Ptr<Channel> GetChannel() const override;
    void SetAddress(Address address) override;
    Address GetAddress() const override;
    bool SetMtu(const uint16_t mtu) override;
    uint16_t GetMtu() const override;
    bool IsLinkUp() const override;
    void AddLinkChangeCallback(Callback<void> callback) override;
    bool IsBroadcast() const override;
    Address GetBroadcast() const override;
    bool IsMulticast() const override;
    Address GetMulticast(Ipv4Address group) const override;
    Address GetMulticast(Ipv6Address group) const override;
    bool IsBridge() const override;
    bool IsPointToPoint() const override;
    bool Send(Ptr<Packet> packet, const Address& destination, uint16_t protocol) override;
    bool SendFrom(Ptr<Packet> packet,
                  const Address& source,
                  const Address& destination,
                  uint16_t protocol) override;
    Ptr<Node> GetNode() const override;
    void SetNode(Ptr<Node> node) override;
    bool NeedsArp() const override;
    void SetReceiveCallback(ReceiveCallback callback) override;
    void SetPromiscReceiveCallback(PromiscReceiveCallback callback) override;
    bool SupportsSendFrom() const override;
    /// @endcond

  private:
    friend class DmgHelper;
    friend class DmgMac;

    void DoInitialize() override;
    void DoDispose() override;

    /**
     * Join the parts, and take flow control from a NetDeviceQueueInterface if one is aggregated.
     * @param phy a new PHY
     * @param mac a new MAC
     * @param channel the medium
     * @param schedule the network's schedule
     * @param accessPoint the MAC that sends the beacons, which may be the new one
     */
    void Assemble(Ptr<DmgPhy> phy,
                  Ptr<DmgMac> mac,
                  Ptr<SpectrumChannel> channel,
                  Ptr<DmgSchedule> schedule,
                  Ptr<DmgMac> accessPoint);

    /**
     * Pass a packet up to the node.
     * @param packet the payload
     * @param protocol its EtherType
     * @param from its sender
     * @param to this device or a group
     */
    void Deliver(Ptr<Packet> packet, uint16_t protocol, Mac48Address from, Mac48Address to);

    /// @param full whether traffic control must hold its packets back
    void SetQueueFull(bool full);

    Ptr<Node> m_node;                        ///< The owner
    Ptr<DmgPhy> m_phy;                       ///< The PHY
    Ptr<DmgMac> m_mac;                       ///< The MAC
    Ptr<NetDeviceQueue> m_flowControl;       ///< Null if flow control is off
    Mac48Address m_address;                  ///< This device's address
    uint32_t m_ifIndex{0};                   ///< Its index in the node
    uint16_t m_mtu{0};                       ///< The longest packet, in octets
    ReceiveCallback m_receive;               ///< Takes delivered packets
    PromiscReceiveCallback m_promiscReceive; ///< Takes them too, with their destination
};

} // namespace ns3::isac

#endif // ISAC_DMG_NET_DEVICE_H
