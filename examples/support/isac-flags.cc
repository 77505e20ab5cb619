// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-flags.h"

#include "ns3/isac-error.h"

#include <algorithm>

namespace ns3::isac::example
{

std::istream&
operator>>(std::istream& stream, Text& text)
{
    return std::getline(stream, text, '\0');
}

void
RequireChoice(const std::string& flag,
              const std::string& value,
              const std::vector<std::string>& choices)
{
    if (std::find(choices.begin(), choices.end(), value) != choices.end())
    {
        return;
    }
    std::string list;
    for (const auto& choice : choices)
    {
        list += (list.empty() ? "" : ", ") + choice;
    }
    Fail("--", flag, "=", value, " is unknown. Choose from: ", list, ".");
}

void
RequireRange(const std::string& flag,
             double value,
             double lowest,
             double highest,
             const std::string& unit)
{
    if (!(value >= lowest && value <= highest))
    {
        std::ostringstream range;
        range << lowest << unit << " to " << highest << unit;
        Fail("--", flag, "=", value, unit, " is out of range. Give ", range.str(), ".");
    }
}

} // namespace ns3::isac::example
