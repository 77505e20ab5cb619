// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_TRAFFIC_H
#define ISAC_TRAFFIC_H

// The four kinds of traffic, over ns-3's IP stack.

#include "ns3/ipv4-interface-container.h"
#include "ns3/net-device-container.h"
#include "ns3/nstime.h"

namespace ns3
{
class PacketSink;
}

namespace ns3::isac::example
{

struct Traffic
{
    std::string kind{"periodic"};  ///< periodic, bursty, saturated or tcp
    double load{20e6};             ///< the mean of periodic and bursty traffic, in bit/s
    double contenderLoad{30e6};    ///< what each contender offers, in bit/s
    double capacity{400e6};        ///< a little more than the link can carry, in bit/s
    Time burst{MilliSeconds(4)};   ///< the mean length of a burst, and of a pause
    Time start{MilliSeconds(100)}; ///< by which the stations have associated
    bool uplink{false};            ///< whether the station sends, rather than the access point
};

/// One flow between an access point and a station, and contenders that send to the access point.
class Flows
{
  public:
    /// The devices are the access point's, the station's, then the contenders'.
    Flows(const NetDeviceContainer& devices, const Traffic& traffic, int64_t stream);
    ~Flows();
    Flows(const Flows&) = delete;
    Flows& operator=(const Flows&) = delete;

    /// What the main flow has delivered since it started, in bit/s.
    double GetThroughput() const;

  private:
    Ptr<PacketSink> m_sink;
    Time m_start;
};

} // namespace ns3::isac::example

#endif // ISAC_TRAFFIC_H
