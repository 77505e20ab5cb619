// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef ISAC_SCRIPTED_LINK_H
#define ISAC_SCRIPTED_LINK_H

// A third device family, as small as one can be: its PPDUs come at scripted times, with no PHY or
// MAC. The tests and the benchmark use it to run the sensing stages alone.

#include "ns3/error-model.h"
#include "ns3/isac-ppdu.h"
#include "ns3/queue.h"
#include "ns3/simple-channel.h"
#include "ns3/simple-net-device.h"
#include "ns3/traced-callback.h"

#include <functional>

namespace ns3::isac::example
{

class ScriptedDevice : public SimpleNetDevice
{
  public:
    static TypeId GetTypeId();

    /// Receive a PPDU that starts now. Only its link and its start are filled in.
    void Hear(Ptr<NetDevice> transmitter, Ppdu ppdu);

  private:
    TracedCallback<Ptr<NetDevice>, const Ppdu&> m_heard;
};

/// An 802.11ax PPDU at 5.25 GHz, or with a width of 2160 MHz an 802.11ad one at 60.48 GHz.
Ppdu MakePpdu(double widthMhz = 160, double snrDb = 25);

/// Give a receiver a device that hears a transmitter's PPDU from now on, each a gap after the last.
Ptr<ScriptedDevice> InstallScriptedLink(Ptr<Node> transmitter,
                                        Ptr<Node> receiver,
                                        const Ppdu& ppdu,
                                        const std::function<Time()>& gap);

} // namespace ns3::isac::example

#endif // ISAC_SCRIPTED_LINK_H
