// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_FLAGS_H
#define ISAC_FLAGS_H

#include <string>
#include <vector>

namespace ns3::isac::example
{

/// Stop with the allowed values unless a flag's value is one of them.
void RequireChoice(const std::string& flag,
                   const std::string& value,
                   const std::vector<std::string>& choices);

/// Stop with the allowed range unless a flag's value lies in it.
void RequireRange(const std::string& flag,
                  double value,
                  double lowest,
                  double highest,
                  const std::string& unit = "");

} // namespace ns3::isac::example

#endif // ISAC_FLAGS_H
