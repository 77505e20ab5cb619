// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_DMG_HELPER_H
#define ISAC_DMG_HELPER_H

#include "ns3/isac-dmg-net-device.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"
#include "ns3/spectrum-channel.h"
#include "ns3/trace-helper.h"

#include <map>
#include <string>

namespace ns3::isac
{

/**
 * @ingroup isac
 * Creates 802.11ad networks. Settings apply to the devices installed after them, and the helper
 * may go out of scope before the simulation runs.
 */
class DmgHelper : public PcapHelperForDevice
{
  public:
    DmgHelper();

    /**
     * @param name an attribute of DmgPhy
     * @param value its value
     */
    void SetPhyAttribute(const std::string& name, const AttributeValue& value);

    /**
     * @param name an attribute of DmgMac
     * @param value its value
     */
    void SetMacAttribute(const std::string& name, const AttributeValue& value);

    /**
     * @param name an attribute of DmgSchedule, which each access point gets one of
     * @param value its value
     */
    void SetScheduleAttribute(const std::string& name, const AttributeValue& value);

    /**
     * @param name an attribute of the antenna model, DmgSectorAntenna unless SetAntenna chose
     * another
     * @param value its value
     */
    void SetAntennaAttribute(const std::string& name, const AttributeValue& value);

    /**
     * Choose the sector pattern. Devices turn its +x axis toward their peer.
     * @param type the TypeId name of an AntennaModel
     * @param args names and values of its attributes
     */
    template <typename... Args>
    void SetAntenna(const std::string& type, Args&&... args)
    {
        SetAntennaType(type);
        m_antenna.Set(std::forward<Args>(args)...);
    }

    /**
     * Use a medium of your own. By default, the networks that this helper puts on one channel
     * number share a MultiModelSpectrumChannel with Friis loss and the delay of light.
     * @param channel the medium of the access points installed from now on, and of their stations
     */
    void SetChannel(Ptr<SpectrumChannel> channel);

    /// Let a full MAC queue drop packets, rather than hold them back in traffic control.
    void DisableFlowControl();

    /**
     * Start a network.
     * @param node the node that gets the access point
     * @return its device
     */
    NetDeviceContainer InstallAp(Ptr<Node> node);

    /**
     * Add stations to a network, on its medium and with its schedule.
     * @param nodes the nodes that get a station
     * @param accessPoint the device that InstallAp made
     * @return their devices
     */
    NetDeviceContainer InstallStations(const NodeContainer& nodes,
                                       Ptr<NetDevice> accessPoint) const;

    /**
     * Create a whole network.
     * @param accessPoint the node that gets the access point
     * @param stations the nodes that get a station
     * @return the access point's device, then those of the stations
     */
    NetDeviceContainer Install(Ptr<Node> accessPoint, const NodeContainer& stations);

    /**
     * Reserve the same stretch of every beacon interval for one link.
     * @param source the only device that may start an exchange
     * @param destination the device of the same network that it sends to
     * @param start the offset into the beacon interval, at or after the end of its header
     * @param duration the length, 1 to 32767 us
     */
    static void AddServicePeriod(Ptr<NetDevice> source,
                                 Ptr<NetDevice> destination,
                                 Time start,
                                 Time duration);

    /**
     * Fix the random streams of the devices. Other kinds of device are skipped.
     * @param devices any devices
     * @param stream the first stream to use
     * @return the number of streams used
     */
    static int64_t AssignStreams(const NetDeviceContainer& devices, int64_t stream);

  private:
    /**
     * Write a device's frames to a radiotap capture.
     * @param prefix the start of the file's name
     * @param device the device; other kinds are skipped
     * @param promiscuous whether to write frames for other devices too
     * @param explicitFilename whether the prefix is the whole name
     */
    void EnablePcapInternal(std::string prefix,
                            Ptr<NetDevice> device,
                            bool promiscuous,
                            bool explicitFilename) override;

    /// @param type the TypeId name of an AntennaModel
    void SetAntennaType(const std::string& type);

    /**
     * @param node the node that gets a device
     * @param phy the device's PHY
     * @param channel its medium
     * @param accessPoint the MAC of its access point, or null to make it one
     * @return the device
     */
    Ptr<NetDevice> AddDevice(Ptr<Node> node,
                             Ptr<DmgPhy> phy,
                             Ptr<SpectrumChannel> channel,
                             Ptr<DmgMac> accessPoint) const;

    ObjectFactory m_phy;            ///< Makes PHYs
    ObjectFactory m_mac;            ///< Makes MACs
    ObjectFactory m_schedule;       ///< Makes schedules
    ObjectFactory m_antenna;        ///< Makes antennas, if it has a type
    bool m_flowControl{true};       ///< Whether devices get a NetDeviceQueueInterface
    Ptr<SpectrumChannel> m_channel; ///< The user's medium, if any
    std::map<uint32_t, Ptr<SpectrumChannel>> m_defaultChannels; ///< By channel number
};

} // namespace ns3::isac

#endif // ISAC_DMG_HELPER_H
