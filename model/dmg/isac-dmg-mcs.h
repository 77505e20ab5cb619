// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_DMG_MCS_H
#define ISAC_DMG_MCS_H

#include "ns3/nstime.h"

#include <cstdint>

namespace ns3::isac
{

/**
 * @ingroup isac
 * The centre of an 802.11ad channel. Stops the program if there is no such channel.
 * @param channelNumber 1 to 6
 * @return the frequency, in Hz
 */
double GetDmgChannelFrequency(uint32_t channelNumber);

/**
 * @ingroup isac
 * A modulation and coding scheme of 802.11ad, and the airtime that follows from it. An argument
 * out of range stops the program with the allowed range.
 */
class DmgMcs
{
  public:
    static constexpr double CHIP_RATE = 1.76e9;        ///< Chips per second
    static constexpr uint32_t MAX_PSDU_BYTES = 262143; ///< The longest PSDU of any MCS, in octets
    static constexpr uint32_t MAX_TRN_UNITS = 16;      ///< The most TRN units in one PPDU

    /// @param index 0 for the control PHY, 1 to 12 for the single-carrier PHY
    explicit DmgMcs(uint32_t index);

    /// @return the index, 0 to 12
    uint32_t GetIndex() const;

    /// @return the rate of the data field, in bit/s
    double GetDataRate() const;

    /// @return the weakest signal that a receiver with a 10 dB noise figure decodes, in dBm
    double GetSensitivityDbm() const;

    /// @return the MCS that answers this one: the fastest mandatory one that is not faster
    DmgMcs GetResponseMcs() const;

    /// @return the chips before the data field: STF, CEF and header
    uint32_t GetPreambleAndHeaderChips() const;

    /**
     * @param trnUnits the number of TRN units, 0 to 16
     * @return the chips after the data field: AGC and TRN
     */
    static uint32_t GetTrainingChips(uint32_t trnUnits);

    /**
     * @param trnUnits the number of TRN units, 0 to 16
     * @return the longest PSDU that the length field and the 2 ms limit allow, in octets
     */
    uint32_t GetMaxPsduBytes(uint32_t trnUnits = 0) const;

    /**
     * @param psduBytes the length of the PSDU, in octets
     * @param trnUnits the number of TRN units, 0 to 16
     * @return the exact length of the PPDU, in chips
     */
    uint32_t GetChips(uint32_t psduBytes, uint32_t trnUnits = 0) const;

    /**
     * @param psduBytes the length of the PSDU, in octets
     * @param trnUnits the number of TRN units, 0 to 16
     * @return the airtime of the PPDU, rounded up to a nanosecond
     */
    Time GetDuration(uint32_t psduBytes, uint32_t trnUnits = 0) const;

  private:
    uint32_t m_index; ///< 0 to 12
};

} // namespace ns3::isac

#endif // ISAC_DMG_MCS_H
