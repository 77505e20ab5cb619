// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_LETTER_REPORT_H
#define ISAC_LETTER_REPORT_H

// Runs experiments into files, with progress on standard error and a table on standard output.

#include "isac-letter-figures.h"

namespace ns3::isac::example::letter
{

/// Write letter.csv, a box at a time.
void ReportErrors(const std::vector<Box>& boxes,
                  const RunOptions& options,
                  const std::string& folder);

/// Write letter-time.csv, which unlike letter.csv differs from run to run.
void ReportTimes(std::size_t trials, const std::string& folder);

} // namespace ns3::isac::example::letter

#endif // ISAC_LETTER_REPORT_H
