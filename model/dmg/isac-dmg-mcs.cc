// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-dmg-mcs.h"

#include "ns3/isac-error.h"

#include <algorithm>
#include <array>

namespace ns3::isac
{

namespace
{

/// One row of the MCS table.
struct Coding
{
    uint32_t bitsPerSymbol; ///< Coded bits per symbol
    uint32_t dataBits;      ///< PSDU bits per codeword, after any repetition
    double sensitivityDbm;  ///< Receiver sensitivity
};

constexpr std::array<Coding, 13> CODINGS{{{1, 168, -78},
                                          {1, 168, -68},
                                          {1, 336, -66},
                                          {1, 420, -65},
                                          {1, 504, -64},
                                          {1, 546, -62},
                                          {2, 336, -63},
                                          {2, 420, -62},
                                          {2, 504, -61},
                                          {2, 546, -59},
                                          {4, 336, -55},
                                          {4, 420, -54},
                                          {4, 504, -53}}};

constexpr uint32_t CODEWORD_BITS = 672;
constexpr uint32_t BLOCK_CHIPS = 512;
constexpr uint32_t BLOCK_SYMBOLS = 448;
constexpr uint32_t GUARD_CHIPS = BLOCK_CHIPS - BLOCK_SYMBOLS;
constexpr uint32_t MIN_BLOCKS_BEFORE_TRN = 18;
constexpr uint32_t CONTROL_PREAMBLE_CHIPS = 6400 + 1152;
constexpr uint32_t CONTROL_SPREADING = 32;
constexpr uint32_t CONTROL_PARITY_BITS = 168;
constexpr uint32_t MAX_PPDU_CHIPS = 3520000; // 2 ms

uint32_t
DivideUp(uint32_t numerator, uint32_t denominator)
{
    return (numerator + denominator - 1) / denominator;
}

} // namespace

double
GetDmgChannelFrequency(uint32_t channelNumber)
{
    if (channelNumber < 1 || channelNumber > 6)
    {
        Fail("802.11ad has no channel ", channelNumber, ". Choose one from 1 to 6.");
    }
    return 56.16e9 + 2.16e9 * channelNumber;
}

DmgMcs::DmgMcs(uint32_t index)
    : m_index(index)
{
    if (index >= CODINGS.size())
    {
        Fail("The 802.11ad device has no MCS ", index, ". Choose one from 0 to 12.");
    }
}

uint32_t
DmgMcs::GetIndex() const
{
    return m_index;
}

double
DmgMcs::GetDataRate() const
{
    if (m_index == 0)
    {
        return CHIP_RATE / CONTROL_SPREADING / 2;
    }
    const Coding& coding = CODINGS[m_index];
    return CHIP_RATE * BLOCK_SYMBOLS / BLOCK_CHIPS * coding.bitsPerSymbol * coding.dataBits /
           CODEWORD_BITS;
}

double
DmgMcs::GetSensitivityDbm() const
{
    return CODINGS[m_index].sensitivityDbm;
}

DmgMcs
DmgMcs::GetResponseMcs() const
{
    return DmgMcs(std::min(m_index, 4U));
}

uint32_t
DmgMcs::GetPreambleAndHeaderChips() const
{
    return m_index == 0 ? CONTROL_PREAMBLE_CHIPS + 8192 : 2176 + 1152 + 1024;
}

uint32_t
DmgMcs::GetTrainingChips(uint32_t trnUnits)
{
    if (trnUnits > MAX_TRN_UNITS)
    {
        Fail("A PPDU cannot carry ", trnUnits, " TRN units. Choose from 0 to 16.");
    }
    return 4992 * trnUnits;
}

uint32_t
DmgMcs::GetMaxPsduBytes(uint32_t trnUnits) const
{
    const uint32_t overhead =
        GetPreambleAndHeaderChips() + GUARD_CHIPS + GetTrainingChips(trnUnits);
    if (m_index == 0)
    {
        return 1023;
    }
    const Coding& coding = CODINGS[m_index];
    const uint32_t blocks = (MAX_PPDU_CHIPS - overhead) / BLOCK_CHIPS;
    const uint32_t codewords = blocks * BLOCK_SYMBOLS * coding.bitsPerSymbol / CODEWORD_BITS;
    return std::min(codewords * coding.dataBits / 8, MAX_PSDU_BYTES);
}

uint32_t
DmgMcs::GetChips(uint32_t psduBytes, uint32_t trnUnits) const
{
    const uint32_t least = m_index == 0 ? 14 : 1;
    const uint32_t most = GetMaxPsduBytes(trnUnits);
    if (psduBytes < least || psduBytes > most)
    {
        Fail("MCS ",
             m_index,
             " cannot carry a PSDU of ",
             psduBytes,
             " octets. It allows ",
             least,
             " to ",
             most,
             ".");
    }
    const Coding& coding = CODINGS[m_index];
    if (m_index == 0)
    {
        // The first codeword holds the 5 header octets and 6 octets of the PSDU.
        const uint32_t codewords = 1 + DivideUp(8 * (psduBytes - 6), coding.dataBits);
        const uint32_t bits = 8 * (psduBytes + 5) + CONTROL_PARITY_BITS * codewords;
        return CONTROL_PREAMBLE_CHIPS + CONTROL_SPREADING * bits + GetTrainingChips(trnUnits);
    }
    const uint32_t codewords = DivideUp(8 * psduBytes, coding.dataBits);
    const uint32_t blocks =
        std::max(DivideUp(CODEWORD_BITS * codewords, BLOCK_SYMBOLS * coding.bitsPerSymbol),
                 trnUnits > 0 ? MIN_BLOCKS_BEFORE_TRN : 0);
    return GetPreambleAndHeaderChips() + BLOCK_CHIPS * blocks + GUARD_CHIPS +
           GetTrainingChips(trnUnits);
}

Time
DmgMcs::GetDuration(uint32_t psduBytes, uint32_t trnUnits) const
{
    // A chip lasts 25/44 ns.
    return NanoSeconds(DivideUp(25 * GetChips(psduBytes, trnUnits), 44));
}

} // namespace ns3::isac
