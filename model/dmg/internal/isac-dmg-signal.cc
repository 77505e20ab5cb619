// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-dmg-signal.h"

#include "ns3/isac-dmg-mcs.h"

#include <algorithm>

namespace ns3::isac
{

namespace
{

double
GetPowerAt(const std::vector<DmgSignal>& signals, Time time)
{
    double power = 0;
    for (const DmgSignal& signal : signals)
    {
        power += signal.start <= time && time < signal.end ? signal.power : 0;
    }
    return power;
}

/// The SINR at which a receiver with the noise figure that the sensitivities assume just decodes.
double
GetRequiredSinr(DmgMcs mcs)
{
    return DmgDbToRatio(mcs.GetSensitivityDbm() - GetDmgNoiseDbm(10));
}

} // namespace

double
GetDmgNoiseDbm(double noiseFigureDb)
{
    constexpr double boltzmann = 1.380649e-23;
    return 10 * std::log10(boltzmann * 290 * DmgMcs::CHIP_RATE) + 30 + noiseFigureDb;
}

double
GetPeakPower(const std::vector<DmgSignal>& signals, Time from, Time to)
{
    double peak = GetPowerAt(signals, from);
    for (const DmgSignal& signal : signals)
    {
        if (from < signal.start && signal.start < to)
        {
            peak = std::max(peak, GetPowerAt(signals, signal.start));
        }
    }
    return peak;
}

Time
GetEnergyEnd(const std::vector<DmgSignal>& signals, Time now, double threshold)
{
    if (GetPowerAt(signals, now) < threshold)
    {
        return now;
    }
    Time end = Time::Max();
    for (const DmgSignal& signal : signals)
    {
        if (signal.end > now && GetPowerAt(signals, signal.end) < threshold)
        {
            end = std::min(end, signal.end);
        }
    }
    return end;
}

DmgDecoding
Decode(const DmgSignal& wanted, const std::vector<DmgSignal>& others, double noiseFigureDb)
{
    const DmgPpdu& ppdu = wanted.frame->ppdu;
    const DmgMcs mcs(ppdu.mcs);
    const double noise = DmgDbToRatio(GetDmgNoiseDbm(noiseFigureDb) - 30);
    const auto timeOf = [&](double chip) {
        return wanted.start + NanoSeconds(std::llround(chip * 1e9 / DmgMcs::CHIP_RATE));
    };
    const auto lowestSinr = [&](double fromChip, double toChip) {
        return wanted.power /
               (noise +
                (others.empty() ? 0 : GetPeakPower(others, timeOf(fromChip), timeOf(toChip))));
    };

    const double headerChips = mcs.GetPreambleAndHeaderChips();
    const double headerSinr = lowestSinr(0, headerChips);
    DmgDecoding decoding{0, 10 * std::log10(headerSinr)};
    // The single-carrier header is at least as robust as MCS 1.
    if (headerSinr < GetRequiredSinr(DmgMcs(std::min(ppdu.mcs, 1U))))
    {
        return decoding;
    }

    const double required = GetRequiredSinr(mcs);
    const double chipsPerByte = (mcs.GetChips(ppdu.psduBytes) - headerChips) / ppdu.psduBytes;
    uint32_t from = 0;
    for (uint32_t i = 0; i < ppdu.mpdus; ++i)
    {
        const uint32_t to =
            ppdu.mpdus > 1 ? ExtendAmpdu(from, wanted.frame->data[i]) : ppdu.psduBytes;
        if (lowestSinr(headerChips + from * chipsPerByte, headerChips + to * chipsPerByte) >=
            required)
        {
            decoding.mpdus |= uint64_t{1} << i;
        }
        from = to;
    }
    return decoding;
}

} // namespace ns3::isac
