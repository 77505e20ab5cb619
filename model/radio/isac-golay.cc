// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-golay.h"

#include "ns3/isac-error.h"

namespace ns3::isac
{

namespace
{

/// One stage of the generator.
struct Stage
{
    std::size_t delay;
    int weight;
};

std::vector<Stage>
GetStages(std::size_t length)
{
    switch (length)
    {
    case 32:
        return {{1, -1}, {4, 1}, {8, -1}, {2, 1}, {16, -1}};
    case 64:
        return {{2, 1}, {1, 1}, {4, -1}, {8, -1}, {16, 1}, {32, -1}};
    case 128:
        return {{1, -1}, {8, -1}, {2, -1}, {4, -1}, {16, 1}, {32, -1}, {64, -1}};
    default:
        Fail("802.11ad has no Golay pair of ", length, " chips. Choose from: 32, 64, 128.");
    }
}

/// Sequences of 128 chips in a row: a and b stand for Ga and Gb, and A and B for their negatives.
Chips
Spell(const std::string& letters)
{
    const GolayPair pair = MakeGolayPair(128);
    Chips chips;
    for (const char letter : letters)
    {
        for (const int chip : letter == 'a' || letter == 'A' ? pair.a : pair.b)
        {
            chips.push_back(letter == 'a' || letter == 'b' ? chip : -chip);
        }
    }
    return chips;
}

} // namespace

GolayPair
MakeGolayPair(std::size_t length)
{
    const std::vector<Stage> stages = GetStages(length);
    Chips a{1};
    a.resize(length);
    Chips b = a;
    for (const auto& [delay, weight] : stages)
    {
        // From the end, so that the delayed chips are still those of the stage before.
        for (std::size_t n = length; n-- > 0;)
        {
            const int delayed = n >= delay ? b[n - delay] : 0;
            b[n] = weight * a[n] - delayed;
            a[n] = weight * a[n] + delayed;
        }
    }
    return {{a.rbegin(), a.rend()}, {b.rbegin(), b.rend()}};
}

Chips
MakeChannelEstimationField()
{
    return Spell("BAbABaBAB");
}

Chips
MakeTrnSubfield()
{
    return Spell("aBabaB");
}

} // namespace ns3::isac
