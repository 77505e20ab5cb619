// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_FLAGS_H
#define ISAC_FLAGS_H

#include <istream>
#include <string>
#include <vector>

namespace ns3::isac::example
{

/// A flag that may hold spaces, such as a path. Some releases cut a plain string at the first.
struct Text : std::string
{
    using std::string::string;
};

std::istream& operator>>(std::istream& stream, Text& text);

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
