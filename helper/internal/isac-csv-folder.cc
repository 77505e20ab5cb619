// SPDX-License-Identifier: GPL-2.0-or-later

#include "isac-csv-folder.h"

#include "isac-connect.h"
#include "isac-csv-tables.h"

#include "ns3/simulation-singleton.h"

#include <filesystem>

namespace ns3::isac::internal
{

std::shared_ptr<CsvFolder>
CsvFolder::Get(const std::string& path)
{
    using Folders = std::map<std::filesystem::path, std::shared_ptr<CsvFolder>>;
    const std::string folder = path.empty() ? "." : path;
    std::error_code ignored;
    auto& shared = (*SimulationSingleton<Folders>::Get())[std::filesystem::weakly_canonical(
        std::filesystem::absolute(folder + "/x", ignored),
        ignored)];
    if (!shared)
    {
        shared = std::make_shared<CsvFolder>(folder);
    }
    return shared;
}

CsvFolder::CsvFolder(std::string path)
    : m_path(std::move(path))
{
}

void
CsvFolder::AddResults(Ptr<Observer> observer)
{
    if (!m_estimates)
    {
        m_estimates.emplace(m_path + "/estimates.csv", ESTIMATE_COLUMNS);
        m_packets.emplace(m_path + "/packets.csv", PACKET_COLUMNS);
    }
    if (m_withResults.insert(PeekPointer(observer)).second)
    {
        Connect(observer, "Ppdu", shared_from_this(), &CsvFolder::OnPpdu);
        Connect(observer, "Estimate", shared_from_this(), &CsvFolder::OnEstimate);
    }
}

void
CsvFolder::AddPaths(Ptr<Observer> observer)
{
    if (!m_paths)
    {
        m_paths.emplace(m_path + "/paths.csv", PATH_COLUMNS);
    }
    if (m_withPaths.insert(PeekPointer(observer)).second)
    {
        Connect(observer, "Paths", shared_from_this(), &CsvFolder::OnPaths);
    }
}

void
CsvFolder::OnPpdu(const Ppdu& ppdu)
{
    WritePacket(*m_packets, ppdu);
}

void
CsvFolder::OnPaths(const PathWindow& window)
{
    // Time may not run backwards in the file, so of overlapping windows only some are written.
    Time& writtenUntil = m_pathsWrittenUntil[window.link];
    if (window.start >= writtenUntil)
    {
        writtenUntil = window.end;
        WritePaths(*m_paths, window);
        m_paths->Flush();
    }
}

void
CsvFolder::OnEstimate(const Estimate& estimate)
{
    // A run that is killed then has the packets of every window that it reported.
    m_packets->Flush();
    WriteEstimate(*m_estimates, estimate);
    m_estimates->Flush();
}

} // namespace ns3::isac::internal
