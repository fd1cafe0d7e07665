#include "report/html.hpp"

#include <fmt/core.h>

#include <boost/algorithm/string/replace.hpp>
#include <nlohmann/json.hpp>

#include "core/embedded_file.hpp"
#include "sweep/folder.hpp"

namespace farsim {

std::span<const EmbeddedFile> page_files();
std::span<const EmbeddedFile> vega_files();

namespace {

constexpr std::string_view kLinker = "link_vega.js";

std::string_view page_file(std::string_view name) { return find_file(page_files(), name)->text; }

/// With no "<", no text in it can end the element that holds it.
std::string json_element(std::string_view attributes, const Json& json) {
  return fmt::format("<script {}>{}</script>\n", attributes,
                     boost::replace_all_copy(stored_text(json), "<", "\\u003c"));
}

std::string script_address(std::string_view text) {
  std::string address = "data:text/javascript;charset=utf-8,";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool is_safe = byte >= ' ' && byte <= '~' && c != '%' && c != '#' && c != '?';
    address += is_safe ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return address;
}

/// An import map holds the modules as they are written, so the build needs no bundler.
std::string module_elements() {
  Json imports = Json::object();
  for (const EmbeddedFile& file : page_files()) {
    if (!file.name.ends_with(".js") || file.name == kLinker) continue;
    imports[fmt::format("page/{}", file.name)] =
        script_address(fmt::format("{}//# sourceURL={}", file.text, file.name));
  }
  return json_element(R"(type="importmap")", {{"imports", imports}}) +
         "<script type=\"module\">import 'page/main.js';</script>\n";
}

std::string vega_elements() {
  std::string elements = fmt::format("<script>\n{}</script>\n", page_file(kLinker));
  for (const EmbeddedFile& file : vega_files()) {
    // A browser's debugger would ask for the source map.
    const std::string_view code = file.text.substr(0, file.text.rfind("//# sourceMappingURL="));
    elements += fmt::format("<script data-part=\"{}\">{}</script>\n", file.name.substr(0, file.name.find('.')), code);
  }
  return elements;
}

}  // namespace

std::string page_html(const Json& data) {
  std::string page(page_file("page.html"));
  boost::replace_first(page, "<!-- style -->", fmt::format("<style>\n{}</style>", page_file("style.css")));
  boost::replace_first(
      page, "<!-- scripts -->",
      json_element(R"(id="data" type="application/json")", data) + vega_elements() + module_elements());
  return page;
}

}  // namespace farsim
