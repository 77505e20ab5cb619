// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_LETTER_FIGURES_H
#define ISAC_LETTER_FIGURES_H

// The experiments, and what the letter prints for them.

#include "isac-letter-trials.h"

namespace ns3::isac::example::letter
{

/// One box of a plot.
struct Box
{
    std::string figure;
    Quantity quantity{DOPPLER};
    Setting setting;
    std::optional<double> printedMedian{}; ///< of the letter's own method
};

/// The figures with periodic packets.
std::vector<std::string> GetFigureNames();

/// The boxes of one of those figures, from left to right; none for another name.
std::vector<Box> GetBoxes(const std::string& figure);

struct SolverTime
{
    int staticPaths;
    double seconds;
};

/// What the letter's figure 2a gives for its solver alone, in Python on a Core i7-9700.
std::vector<SolverTime> GetPrintedSolverTimes();

} // namespace ns3::isac::example::letter

#endif // ISAC_LETTER_FIGURES_H
