// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-dmg-reorder-buffer.h"

#include <algorithm>

namespace ns3::isac
{

void
DmgReorderBuffer::Add(const DmgMpdu& mpdu, std::vector<DmgMpdu>& released)
{
    if (mpdu.sequence < m_next)
    {
        return;
    }
    m_held.emplace(mpdu.sequence, mpdu);
    if (mpdu.sequence >= m_windowStart + DmgFrame::WINDOW)
    {
        m_windowStart = mpdu.sequence - DmgFrame::WINDOW + 1;
    }
    SkipTo(m_windowStart, released);
}

void
DmgReorderBuffer::SkipTo(uint64_t sequence, std::vector<DmgMpdu>& released)
{
    m_next = std::max(m_next, sequence);
    for (auto held = m_held.begin(); held != m_held.end() && held->first <= m_next;
         held = m_held.erase(held))
    {
        m_next = std::max(m_next, held->first + 1);
        released.push_back(held->second);
    }
}

uint64_t
DmgReorderBuffer::GetBitmap(uint64_t start) const
{
    uint64_t bitmap = 0;
    for (uint32_t i = 0; i < DmgFrame::WINDOW; ++i)
    {
        if (start + i < m_next || m_held.count(start + i) > 0)
        {
            bitmap |= uint64_t{1} << i;
        }
    }
    return bitmap;
}

uint64_t
DmgReorderBuffer::GetWindowStart() const
{
    return m_windowStart;
}

uint32_t
DmgReorderBuffer::GetSize() const
{
    return m_held.size();
}

} // namespace ns3::isac
