// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_DMG_PHY_H
#define ISAC_DMG_PHY_H

#include "isac-dmg-ppdu.h"

#include "ns3/event-id.h"
#include "ns3/object.h"
#include "ns3/traced-callback.h"
#include "ns3/vector.h"

#include <memory>
#include <vector>

namespace ns3
{
class AntennaModel;
class MobilityModel;
class NetDevice;
class SpectrumChannel;
class UniformRandomVariable;
} // namespace ns3

namespace ns3::isac
{

class DmgMac;
class DmgPort;
struct DmgFrame;
struct DmgSignal;

/**
 * @ingroup isac
 * The half-duplex radio of an 802.11ad device. It listens quasi-omnidirectionally, steers its
 * antenna at the sender of a preamble that it detects, and decodes each MPDU by its SINR.
 */
class DmgPhy : public Object
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    DmgPhy();
    ~DmgPhy() override;

    /// @return the device that owns this PHY
    Ptr<NetDevice> GetDevice() const;

    /// @return the node's mobility model; stops the program if it has none
    Ptr<MobilityModel> GetMobility() const;

    /// @return the medium
    Ptr<SpectrumChannel> GetChannel() const;

    /// @return the 802.11ad channel, 1 to 6
    uint32_t GetChannelNumber() const;

    /// @return the carrier frequency, in Hz
    double GetFrequency() const;

    /// @return the power into the antenna, in dBm
    double GetTxPowerDbm() const;

    /// @return the receiver's noise over the chip rate, noise figure included, in dBm
    double GetNoiseDbm() const;

    /**
     * The antenna's gain from where the device is now, as sending and receiving apply it.
     * @param direction a vector of any length from the device, in the world frame
     * @param peerPosition the point that the beam is steered at, in m
     * @param beam the pattern; the quasi-omni one ignores both vectors
     * @return the gain, in dBi
     */
    double GetGainDb(const Vector& direction,
                     const Vector& peerPosition,
                     DmgBeam beam = DmgBeam::SECTOR) const;

    /**
     * Fix the random stream of FrameErrorRate.
     * @param stream the first stream to use
     * @return the number of streams used
     */
    int64_t AssignStreams(int64_t stream);

    /**
     * Signature of the RxOk and RxError trace sources.
     * @param ppdu the record that the transmitter's TxBegin gave
     * @param sinrDb the lowest SINR during the preamble and the header, in dB
     * @param rxBeam the pattern it was received with: a sector toward the sender, or quasi-omni
     */
    typedef void (*RxTracedCallback)(const DmgPpdu& ppdu, double sinrDb, DmgBeam rxBeam);

    /**
     * Signature of the Sniffer trace source.
     * @param ppdu the PPDU that carried the MPDU
     * @param mpdu its octets, from Frame Control to the FCS
     */
    typedef void (*SnifferTracedCallback)(const DmgPpdu& ppdu, const std::vector<uint8_t>& mpdu);

  private:
    friend class DmgMac;
    friend class DmgNetDevice;

    void DoInitialize() override;
    void DoDispose() override;

    /// @param channelNumber 1 to 6
    void SetChannelNumber(uint32_t channelNumber);

    /**
     * Become part of a device.
     * @param device the owner
     * @param mac the MAC above
     * @param channel the medium
     */
    void Attach(Ptr<NetDevice> device, DmgMac* mac, Ptr<SpectrumChannel> channel);

    /// @return whether a PPDU is leaving the antenna
    bool IsTransmitting() const;

    /**
     * Send a PPDU, and abandon any reception.
     * @param frame the content; its identifier, start, duration, frequency and beam are set here
     * @return the complete record
     */
    DmgPpdu Transmit(DmgFrame frame);

    /// @param signal a signal that begins to arrive
    void Arrive(const DmgSignal& signal);

    /// @param signal a PPDU whose preamble has lasted long enough to be noticed
    void Detect(const DmgSignal& signal);

    /// @param signal the PPDU under reception, which has just ended
    void EndReception(const DmgSignal& signal);

    /**
     * Show MPDUs to the Sniffer trace source.
     * @param frame a PPDU's content
     * @param mpdus bit i selects MPDU i
     */
    void Sniff(const DmgFrame& frame, uint64_t mpdus) const;

    /**
     * @param direction a vector from the device, in the world frame
     * @param axis the vector that the beam is steered along
     * @param beam the pattern
     * @return the gain, in dBi
     */
    double GetGainAlongDb(const Vector& direction, const Vector& axis, DmgBeam beam) const;

    uint32_t m_channelNumber{0};   ///< 1 to 6
    double m_txPowerDbm{0};        ///< Power into the antenna
    double m_noiseFigureDb{0};     ///< Noise figure
    double m_quasiOmniGainDb{0};   ///< Gain while not steered, in dBi
    double m_ccaSensitivityDbm{0}; ///< The weakest preamble that is noticed
    double m_ccaEnergyDbm{0};      ///< The weakest other energy that makes the medium busy
    double m_captureDb{0};         ///< The lead that a preamble needs over simultaneous ones
    double m_frameErrorRate{0};    ///< Probability of losing an MPDU regardless of its SINR
    Ptr<AntennaModel> m_antenna;   ///< The sector pattern, with its axis along +x

    Ptr<UniformRandomVariable> m_random; ///< Draws frame errors
    Ptr<DmgPort> m_port;                 ///< The link to the medium
    DmgMac* m_mac{nullptr};              ///< The MAC above; null once disposed
    std::vector<DmgSignal> m_signals;    ///< The signals that can still matter to a reception
    EventId m_reception;                 ///< The end of the PPDU under reception
    Time m_txEnd;                        ///< The end of the latest transmission
    uint64_t m_sent{0};                  ///< PPDUs sent so far

    TracedCallback<const DmgPpdu&> m_txBeginTrace;                  ///< A PPDU starts
    TracedCallback<const DmgPpdu&, double, DmgBeam> m_rxOkTrace;    ///< An MPDU or more decoded
    TracedCallback<const DmgPpdu&, double, DmgBeam> m_rxErrorTrace; ///< No MPDU decoded
    TracedCallback<const DmgPpdu&, const std::vector<uint8_t>&> m_snifferTrace; ///< Each MPDU
};

} // namespace ns3::isac

#endif // ISAC_DMG_PHY_H
