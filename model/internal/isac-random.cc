// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-random.h"

#include "ns3/rng-seed-manager.h"
#include "ns3/rng-stream.h"

#include <array>
#include <boost/random/seed_seq.hpp>

namespace ns3::isac::internal
{

Random::Random(int64_t stream)
{
    RngStream source(RngSeedManager::GetSeed(),
                     (uint64_t{1} << 63) + stream,
                     RngSeedManager::GetRun());
    std::array<uint32_t, 6> words{};
    for (auto& word : words)
    {
        word = static_cast<uint32_t>(source.RandU01() * UINT32_MAX);
    }
    boost::random::seed_seq seeds(words.begin(), words.end());
    m_engine.seed(seeds);
}

void
Random::FillNormal(float* values, std::size_t count, float deviation)
{
    for (std::size_t i = 0; i < count; ++i)
    {
        values[i] = deviation * static_cast<float>(Normal());
    }
}

} // namespace ns3::isac::internal
