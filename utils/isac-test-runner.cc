// SPDX-License-Identifier: GPL-2.0-or-later

// An installed ns-3 ships no test runner; this is one for the module's suites.

#include "ns3/test.h"

int
main(int argc, char* argv[])
{
    return ns3::TestRunner::Run(argc, argv);
}
