// SPDX-License-Identifier: GPL-2.0-or-later

// Prints every attribute and trace source of the module, as the tables of the manual.

#include "ns3/command-line.h"
#include "ns3/isac-observer.h"

#include <iostream>
#include <map>
#include <sstream>

using namespace ns3;

namespace
{

std::string
DefaultOf(const TypeId::AttributeInformation& attribute)
{
    const AttributeValue* value = PeekPointer(attribute.originalInitialValue);
    if (const auto* time = dynamic_cast<const TimeValue*>(value))
    {
        std::ostringstream text;
        const double nanoseconds = time->Get().GetNanoSeconds();
        const bool isShort = nanoseconds > 0 && nanoseconds < 1e4;
        text << (isShort ? nanoseconds : nanoseconds / 1e6) << (isShort ? "ns" : "ms");
        return text.str();
    }
    const std::string type = attribute.checker->GetValueTypeName();
    const std::string text = value->SerializeToString(attribute.checker);
    const bool isNull = type == "ns3::PointerValue" && text.find("ns3::") == std::string::npos;
    return isNull || text.empty() ? "none" : text;
}

/// Help texts are plain, so what reStructuredText would take for markup is escaped.
std::string
Escape(const std::string& text)
{
    std::string escaped;
    for (const char c : text)
    {
        escaped.append(c == '*' || c == '|' || c == '_' ? 1 : 0, '\\').push_back(c);
    }
    return escaped;
}

void
PrintTable(const TypeId& type)
{
    const std::string title = type.GetName().substr(type.GetName().rfind(':') + 1);
    std::cout << '\n'
              << title << '\n'
              << std::string(title.size(), '~') << "\n\n.. list-table::\n   :widths: 22 18 60\n\n";
    for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        const TypeId::AttributeInformation attribute = type.GetAttribute(i);
        std::cout << "   * - ``" << attribute.name << "``\n     - " << DefaultOf(attribute)
                  << "\n     - " << Escape(attribute.help) << '\n';
    }
    for (std::size_t i = 0; i < type.GetTraceSourceN(); ++i)
    {
        const TypeId::TraceSourceInformation trace = type.GetTraceSource(i);
        std::cout << "   * - ``" << trace.name << "``\n     - *trace source*\n     - "
                  << Escape(trace.help) << '\n';
    }
}

} // namespace

int
main(int argc, char* argv[])
{
    CommandLine commandLine(__FILE__);
    commandLine.Usage("Prints the module's attributes and trace sources in reStructuredText.");
    commandLine.Parse(argc, argv);

    std::map<std::string, TypeId> types{
        {isac::Observer::GetTypeId().GetName(), isac::Observer::GetTypeId()}};
    for (uint32_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        if (type.GetName().rfind("ns3::isac::", 0) == 0 &&
            type.GetName().find("example") == std::string::npos &&
            type.GetAttributeN() + type.GetTraceSourceN() > 0)
        {
            types[type.GetName()] = type;
        }
    }
    std::cout << ".. Written by: utils/run isac-attributes > doc/reference-tables.inc\n";
    for (const auto& [name, type] : types)
    {
        PrintTable(type);
    }
    return 0;
}
