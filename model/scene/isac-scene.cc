// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-scene.h"

namespace ns3::isac
{

NS_OBJECT_ENSURE_REGISTERED(Scene);

TypeId
Scene::GetTypeId()
{
    static TypeId tid = TypeId("ns3::isac::Scene").SetParent<Object>().SetGroupName("Isac");
    return tid;
}

} // namespace ns3::isac
