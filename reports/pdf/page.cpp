#include "reports/pdf/page.h"

#include <cairo-pdf.h>
#include <fmt/core.h>

#include <array>
#include <cmath>

#include "geometry/error.h"

namespace roadlint::core::pdf {
namespace {

void set_colour(cairo_t* cairo, std::uint32_t rgb) {
  cairo_set_source_rgb(cairo, (rgb >> 16U & 255U) / 255.0, (rgb >> 8U & 255U) / 255.0,
                       (rgb & 255U) / 255.0);
}

void paint_path(cairo_t* cairo, const Marks::Path& path, Xy origin) {
  for (const Polyline& line : path.lines) {
    cairo_new_sub_path(cairo);
    for (const Xy point : line) {
      if (std::isfinite(point.x + point.y)) {
        cairo_line_to(cairo, origin.x + point.x, origin.y + point.y);
      }
    }
  }
  set_colour(cairo, path.pen.rgb);
  if (path.pen.width == 0) {
    cairo_fill(cairo);
    return;
  }
  const std::array dashes{path.pen.dash, path.pen.gap};
  cairo_set_dash(cairo, dashes.data(), path.pen.dash > 0 ? 2 : 0, 0);
  cairo_set_line_width(cairo, path.pen.width);
  cairo_stroke(cairo);
}

/// Gathers the glyphs of one font, with the text that they stand for.
class GlyphRun {
 public:
  explicit GlyphRun(cairo_t* cairo) : cairo_(cairo) {}

  void paint(const Line& line, Xy at) {
    for (const Line::Run& run : line.runs) {
      set_colour(cairo_, run.style.rgb);
      if (size_ != run.style.size) {
        size_ = run.style.size;
        cairo_set_font_size(cairo_, size_);
      }
      for (const Cluster* cluster : run.clusters) {
        add(*cluster, at);
        at.x += size_ * cluster->advance;
      }
      flush();
    }
  }

 private:
  void add(const Cluster& cluster, Xy at) {
    if (cluster.glyphs.empty()) {
      return;
    }
    if (cluster.font != font_) {
      flush();
      font_ = cluster.font;
      cairo_set_font_face(cairo_, static_cast<cairo_font_face_t*>(font_));
    }
    for (const Cluster::Glyph& glyph : cluster.glyphs) {
      glyphs_.push_back({glyph.index, at.x + size_ * glyph.x, at.y + size_ * glyph.y});
    }
    clusters_.push_back(
        {static_cast<int>(cluster.text.size()), static_cast<int>(cluster.glyphs.size())});
    text_ += cluster.text;
  }

  void flush() {
    if (!glyphs_.empty()) {
      cairo_show_text_glyphs(cairo_, text_.data(), static_cast<int>(text_.size()), glyphs_.data(),
                             static_cast<int>(glyphs_.size()), clusters_.data(),
                             static_cast<int>(clusters_.size()), cairo_text_cluster_flags_t{});
    }
    text_.clear();
    glyphs_.clear();
    clusters_.clear();
  }

  cairo_t* cairo_;
  void* font_ = nullptr;
  double size_ = 0;
  std::string text_;
  std::vector<cairo_glyph_t> glyphs_;
  std::vector<cairo_text_cluster_t> clusters_;
};

/// Its numbers are whole, as Cairo reads a decimal mark by the locale.
void add_tag(cairo_t* cairo, const char* name, const std::string& attributes) {
  cairo_tag_begin(cairo, name, attributes.c_str());
  cairo_tag_end(cairo, name);
}

void paint_page(cairo_t* cairo, const Page& page) {
  GlyphRun glyphs(cairo);
  for (const auto& [marks, origin] : page.parts) {
    for (const Marks::Path& path : marks->paths) {
      paint_path(cairo, path, origin);
    }
    for (const Marks::Text& text : marks->texts) {
      glyphs.paint(text.line, origin + text.baseline);
    }
    for (const auto& [box, bookmark] : marks->links) {
      add_tag(cairo, CAIRO_TAG_LINK,
              fmt::format("dest='b{}' rect=[{:.0f} {:.0f} {:.0f} {:.0f}]", bookmark,
                          origin.x + box.left, origin.y + box.top, box.right - box.left,
                          box.bottom - box.top));
    }
  }
}

void describe(cairo_surface_t* surface, const std::vector<Bookmark>& bookmarks,
              const Metadata& metadata) {
  for (const auto& [key, text] : {std::pair{CAIRO_PDF_METADATA_TITLE, &metadata.title},
                                  {CAIRO_PDF_METADATA_SUBJECT, &metadata.subject},
                                  {CAIRO_PDF_METADATA_AUTHOR, &metadata.author},
                                  {CAIRO_PDF_METADATA_CREATOR, &metadata.creator}}) {
    if (!text->empty()) {
      cairo_pdf_surface_set_metadata(surface, key, plain_line(*text).c_str());
    }
  }
  // Even an empty date is set: it takes the place of the present time, which Cairo would write.
  cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATE_DATE, metadata.created.c_str());
  std::vector<int> parents{CAIRO_PDF_OUTLINE_ROOT};
  for (const Bookmark& bookmark : bookmarks) {
    parents.resize(std::min(parents.size(), bookmark.level + 1));
    parents.push_back(cairo_pdf_surface_add_outline(
        surface, parents.back(), plain_line(bookmark.title).c_str(),
        fmt::format("page={} pos=[0 {:.0f}]", bookmark.page + 1, bookmark.y).c_str(),
        cairo_pdf_outline_flags_t{}));
  }
}

cairo_status_t append_to_string(void* bytes, const unsigned char* data, unsigned int size) {
  try {
    static_cast<std::string*>(bytes)->append(reinterpret_cast<const char*>(data), size);
  } catch (const std::bad_alloc&) {
    return CAIRO_STATUS_NO_MEMORY;
  }
  return CAIRO_STATUS_SUCCESS;
}

}  // namespace

void Marks::fill(const Box& box, std::uint32_t rgb) {
  paths.push_back({{"", rgb},
                   {{{box.left, box.top},
                     {box.right, box.top},
                     {box.right, box.bottom},
                     {box.left, box.bottom}}}});
}

void Marks::rule(Xy from, Xy to, double width, std::uint32_t rgb) {
  paths.push_back({{"", rgb, width}, {{from, to}}});
}

void Marks::write(Line line, Xy top, Align align) {
  const double share = align == Align::left ? 0 : (align == Align::centre ? 0.5 : 1);
  const Xy baseline = top + Xy{-share * line.width, line.baseline()};
  texts.push_back({std::move(line), baseline});
}

std::string bytes_of(const std::vector<Page>& pages, const std::vector<Bookmark>& bookmarks,
                     const Metadata& metadata) {
  std::string bytes;
  const std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)> surface(
      cairo_pdf_surface_create_for_stream(append_to_string, &bytes, pages.at(0).size.x,
                                          pages[0].size.y),
      cairo_surface_destroy);
  const std::unique_ptr<cairo_t, void (*)(cairo_t*)> cairo(cairo_create(surface.get()),
                                                           cairo_destroy);
  cairo_set_line_join(cairo.get(), CAIRO_LINE_JOIN_ROUND);
  std::size_t next = 0;
  for (std::size_t i = 0; i < pages.size(); ++i) {
    cairo_pdf_surface_set_size(surface.get(), pages[i].size.x, pages[i].size.y);
    for (; next < bookmarks.size() && bookmarks[next].page == i; ++next) {
      add_tag(cairo.get(), CAIRO_TAG_DEST,
              fmt::format("name='b{}' x=0 y={:.0f}", next, bookmarks[next].y));
    }
    paint_page(cairo.get(), pages[i]);
    cairo_show_page(cairo.get());
  }
  describe(surface.get(), bookmarks, metadata);
  cairo_surface_finish(surface.get());
  for (const cairo_status_t status :
       {cairo_status(cairo.get()), cairo_surface_status(surface.get())}) {
    if (status != CAIRO_STATUS_SUCCESS) {
      throw InputError(fmt::format("the PDF cannot be made: {}", cairo_status_to_string(status)));
    }
  }
  return bytes;
}

}  // namespace roadlint::core::pdf
