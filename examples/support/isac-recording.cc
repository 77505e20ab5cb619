// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-recording.h"

#include <algorithm>

namespace ns3::isac::example
{

namespace
{

template <typename T>
void
Append(std::vector<T>* list, const T& item)
{
    list->push_back(item);
}

} // namespace

void
Recording::Watch(Ptr<Observer> observer)
{
    observer->TraceConnectWithoutContext("Ppdu", MakeBoundCallback(&Append<Ppdu>, &ppdus));
    observer->TraceConnectWithoutContext("Paths", MakeBoundCallback(&Append<PathWindow>, &windows));
    observer->TraceConnectWithoutContext("Estimate", MakeBoundCallback(&Append<Estimate>, &rows));
}

std::vector<Estimate>
Recording::With(Status status) const
{
    std::vector<Estimate> some;
    std::copy_if(rows.begin(), rows.end(), std::back_inserter(some), [status](const Estimate& row) {
        return row.status == status;
    });
    return some;
}

void
Tally::Add(const std::vector<Estimate>& rows)
{
    const Estimate* previous = nullptr;
    for (const Estimate& row : rows)
    {
        if (row.status != Status::OK)
        {
            windows += row.path.empty() ? 1 : 0;
            continue;
        }
        if (!previous || previous->start != row.start || previous->link != row.link)
        {
            ++windows;
            ++answered;
        }
        previous = &row;
        const double truth = row.trueDoppler.value_or(0);
        const double error = std::abs(row.doppler - truth);
        ++answers;
        falseTargets += truth == 0 ? 1 : 0;
        covered += error <= 1.96 * row.dopplerStd ? 1 : 0;
        beyondSix += error > 6 * row.dopplerStd ? 1 : 0;
        const double speeds = row.rxVelocity.value_or(VelocityEstimate()).value.GetLength() +
                              row.txVelocity.value_or(VelocityEstimate()).value.GetLength();
        notFinite += std::isfinite(error + row.dopplerStd + speeds) ? 0 : 1;
        errors.push_back(truth == 0 || std::isnan(error) ? INFINITY : error / std::abs(truth));
    }
}

double
Tally::GetError(double share) const
{
    if (errors.empty())
    {
        return INFINITY;
    }
    std::vector<double> sorted = errors;
    const auto at = sorted.begin() + static_cast<std::ptrdiff_t>(share * (sorted.size() - 1));
    std::nth_element(sorted.begin(), at, sorted.end());
    return *at;
}

} // namespace ns3::isac::example
