// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_DMG_REORDER_BUFFER_H
#define ISAC_DMG_REORDER_BUFFER_H

#include "isac-dmg-frame.h"

#include <map>
#include <vector>

namespace ns3::isac
{

/// The receiving end of a block agreement: it releases one sender's frames once each, in order.
class DmgReorderBuffer
{
  public:
    /**
     * Take a decoded frame, unless it is a duplicate.
     * @param mpdu the frame
     * @param released gains the frames that are now in order
     */
    void Add(const DmgMpdu& mpdu, std::vector<DmgMpdu>& released);

    /**
     * Stop waiting for the frames before a sequence number.
     * @param sequence the oldest frame that the sender may still send
     * @param released gains the frames that are now in order
     */
    void SkipTo(uint64_t sequence, std::vector<DmgMpdu>& released);

    /**
     * @param start a sequence number
     * @return a bitmap whose bit i says that frame start + i need not be sent again
     */
    uint64_t GetBitmap(uint64_t start) const;

    /// @return the start of the 64-frame window that ends with the newest frame
    uint64_t GetWindowStart() const;

    /// @return the number of frames that wait for an earlier one
    uint32_t GetSize() const;

  private:
    uint64_t m_next{0};                 ///< The next frame to release
    uint64_t m_windowStart{0};          ///< 63 before the newest frame
    std::map<uint64_t, DmgMpdu> m_held; ///< Frames after a gap, by sequence number
};

} // namespace ns3::isac

#endif // ISAC_DMG_REORDER_BUFFER_H
