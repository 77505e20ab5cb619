// SPDX-License-Identifier: GPL-2.0-or-later

// The text form of a Q-D file, which its seeds keep the search near.
//
// sources: helper/isac-qd-reader.cc helper/internal/isac-qd-source.cc
// sources: helper/internal/isac-qd-json.cc helper/internal/isac-qd-text.cc
// sources: helper/internal/isac-text-decoder.cc helper/internal/isac-field-text.cc
// sources: model/scene/internal/isac-ray-tracks.cc

#include "isac-qd-check.h"

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, std::size_t size)
{
    CheckQd(std::string(data, data + size));
    return 0;
}
