// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-wifi-network.h"

#include "ns3/boolean.h"
#include "ns3/isac-he-channel.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/ssid.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-net-device.h"
#include "ns3/yans-wifi-channel.h"
#include "ns3/yans-wifi-helper.h"

#include <array>

namespace ns3::isac::example
{

NetDeviceContainer
InstallWifi(Ptr<Node> accessPoint,
            const NodeContainer& stations,
            const WifiNetwork& network,
            int64_t stream)
{
    const auto loss = CreateObject<FriisPropagationLossModel>();
    const auto delay = CreateObject<ConstantSpeedPropagationDelayModel>();
    YansWifiPhyHelper yans;
    SpectrumWifiPhyHelper spectrum;
    if (network.spectrum)
    {
        const auto channel = CreateObject<MultiModelSpectrumChannel>();
        channel->AddPropagationLossModel(loss);
        channel->SetPropagationDelayModel(delay);
        spectrum.SetChannel(channel);
    }
    else
    {
        const auto channel = CreateObject<YansWifiChannel>();
        channel->SetPropagationLossModel(loss);
        channel->SetPropagationDelayModel(delay);
        yans.SetChannel(channel);
    }
    WifiPhyHelper& phy = network.spectrum ? static_cast<WifiPhyHelper&>(spectrum) : yans;
    for (const char* attribute :
         {"Antennas", "MaxSupportedTxSpatialStreams", "MaxSupportedRxSpatialStreams"})
    {
        phy.Set(attribute, UintegerValue(network.streams));
    }

    WifiHelper wifi;
    SelectHeChannel(wifi, phy, network.band, network.width);
    wifi.SetRemoteStationManager(
        "ns3::ConstantRateWifiManager",
        "DataMode",
        StringValue("HeMcs" + std::to_string(network.mcs)),
        "ControlMode",
        StringValue(network.band < 5 ? "ErpOfdmRate24Mbps" : "OfdmRate24Mbps"));
    const SsidValue ssid{Ssid("isac")};
    const UintegerValue maxAmpdu(network.maxAmpdu);
    WifiMacHelper mac;
    // The first beacon leaves at once and stations wait little for more, so all associate early.
    mac.SetType("ns3::ApWifiMac",
                "EnableBeaconJitter",
                BooleanValue(false),
                "Ssid",
                ssid,
                "BE_MaxAmpduSize",
                maxAmpdu);
    if (network.ofdma)
    {
        mac.SetMultiUserScheduler("ns3::RrMultiUserScheduler",
                                  "EnableUlOfdma",
                                  BooleanValue(true),
                                  "EnableBsrp",
                                  BooleanValue(false),
                                  "ForceDlOfdma",
                                  BooleanValue(true));
    }
    NetDeviceContainer devices = wifi.Install(phy, mac, accessPoint);
    mac.SetType("ns3::StaWifiMac",
                "Ssid",
                ssid,
                "BE_MaxAmpduSize",
                maxAmpdu,
                "WaitBeaconTimeout",
                TimeValue(MilliSeconds(20)));
    devices.Add(wifi.Install(phy, mac, stations));
    wifi.AssignStreams(devices, stream);
    loss->SetFrequency(1e6 * DynamicCast<WifiNetDevice>(devices.Get(0))->GetPhy()->GetFrequency());
    return devices;
}

double
GetCapacity(const WifiNetwork& network)
{
    // The PHY's rate with the long guard interval, which headers and contention then reduce.
    constexpr std::array
        BITS_PER_TONE{0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 4.5, 5.0, 6.0, 20 / 3.0, 7.5, 25 / 3.0};
    return BITS_PER_TONE.at(network.mcs) * network.streams * network.width * 12.25 / 16e-6;
}

} // namespace ns3::isac::example
