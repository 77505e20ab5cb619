// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_LETTER_TRAFFIC_H
#define ISAC_LETTER_TRAFFIC_H

// The letter's scenes on the packet times of isac-wifi's network.

#include "isac-letter-figures.h"

namespace ns3::isac::example::letter
{

/// The kinds of isac-wifi, and periodic traffic beside four contenders: "contended" if each offers
/// 30 Mbit/s, and "congested" if together they offer more than the channel carries.
std::vector<std::string> GetTrafficNames();

/// Simulate one of them for so many windows, and put the letter's 5 GHz scene on its packets.
Box SimulateTraffic(const std::string& name, std::size_t windows);

} // namespace ns3::isac::example::letter

#endif // ISAC_LETTER_TRAFFIC_H
