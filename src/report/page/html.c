#include "shoal/report/page/html.h"

#include "shoal/base/memory.h"
#include "shoal/report/table.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static const char style[] =
    "body{margin:0 auto;padding:32px 20px;max-width:880px;color:" INK ";background:#fff;"
    "font:15px/1.5 system-ui,'Segoe UI',Helvetica,Arial,sans-serif;overflow-wrap:anywhere}\n"
    "h1{font-size:30px;line-height:1.2;margin:0 0 4px}\n"
    "h2{font-size:20px;margin:36px 0 10px;padding-top:10px;border-top:1px solid #d5dbe1}\n"
    "h3{font-size:15px;margin:0 0 2px}\n"
    "h1,h2,h3,summary{break-after:avoid}\n"
    "article+article{margin-top:64px;break-before:page}\n"
    "a{color:" BLUE "}\n"
    "p{margin:8px 0}\n"
    ".aside,figcaption,footer,small{color:#55616d;font-size:13px}\n"
    "footer{margin-top:40px}\n"
    ".verdict{font-size:19px;line-height:1.4;margin:18px 0}\n"
    ".warning{border-left:4px solid " VERMILION ";background:#fdf3ec;padding:8px 12px}\n"
    ".cards{display:flex;flex-wrap:wrap;gap:8px;margin:16px 0;break-inside:avoid}\n"
    ".cards div{flex:1 1 80px;background:#f2f5f8;border-radius:6px;padding:10px 12px;"
    "font-size:13px;line-height:1.3}\n"
    ".cards b{display:block;font-size:21px;margin-bottom:2px;white-space:nowrap}\n"
    ".trouble{color:#b04a00}\n"
    "figure{margin:18px 0 6px;break-inside:avoid}\n"
    "figure.half{display:inline-block;vertical-align:top;width:49%}\n"
    "figure.half:has(+.half){margin-right:2%}\n"
    ".half+figure.half{margin-right:0}\n"
    ".small{display:grid;grid-template-columns:repeat(4,1fr);font-size:12.5px}\n"
    ".small svg[role]{margin:-6px 0 -12%}\n"
    ".pairs{display:grid;grid-template-columns:1fr 1fr;gap:0 2%}\n"
    ".key{display:inline-block;font-size:12.5px;margin-right:14px}\n"
    ".key svg{margin-right:5px;vertical-align:-1px}\n"
    "svg[role]{display:block;width:100%;height:auto;margin:4px 0;font-size:11.5px;"
    "break-inside:avoid}\n"
    "svg text{fill:#3b4754}\n"
    ".end{text-anchor:end}.mid{text-anchor:middle}\n"
    ".halo{paint-order:stroke;stroke:#fff;stroke-width:3px;stroke-linejoin:round}\n"
    ".grid{stroke:#e3e8ed;fill:none}.axis{stroke:" GREY ";fill:none}\n"
    ".line{fill:none;stroke-linejoin:round}\n"
    ".scroll{overflow-x:auto;margin:12px 0}\n"
    "table{border-collapse:collapse;width:100%;font-size:13.5px;line-height:1.35}\n"
    "th,td{text-align:left;vertical-align:top;padding:5px 12px 5px 0;"
    "border-bottom:1px solid #e3e8ed}\n"
    "th{vertical-align:bottom;font-weight:600;border-color:" GREY ";overflow-wrap:normal}\n"
    "td{min-width:3.5em}.rest{width:100%}tr{break-inside:avoid}\n"
    ".n{text-align:right;font-variant-numeric:tabular-nums}td.n,.t{white-space:nowrap}\n"
    "summary{cursor:pointer;color:" BLUE ";margin:10px 0}\n"
    "@media screen and (max-width:640px){figure.half{width:100%}}\n"
    "@page{margin:15mm}\n"
    "@media print{body{padding:0;font-size:13px;print-color-adjust:exact}"
    "h3{font-size:12.5px}.verdict{font-size:16px}.cards b{font-size:17px}"
    "table{font-size:11px}.scroll{overflow:visible}figcaption,.aside,.key,small{font-size:11px}"
    "details:not([open]){display:none}}\n";

struct pen pen_at(int index)
{
	static const struct pen pens[PENS] = {
	    {BLUE, "none"},   {VERMILION, "7 3"}, {GREEN, "2 2"}, {PURPLE, "9 3 2 3"},
	    {ORANGE, "12 3"}, {SKY, "4 2"},       {INK, "1 3"},   {GREY, "6 2 1 2 1 2"},
	};

	return (struct pen){pens[index % PENS].colour, pens[(index + index / PENS) % PENS].dashes};
}

void html_begin(FILE *page, const char *title)
{
	markup(page,
	       "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"/>\n"
	       "<meta http-equiv=\"Content-Security-Policy\" "
	       "content=\"default-src 'none'; style-src 'unsafe-inline'\"/>\n"
	       "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n"
	       "<title>%s · Shoal</title>\n",
	       title);
	fprintf(page, "<style>\n%s</style>\n</head>\n<body>\n", style);
}

void html_end(FILE *page)
{
	fputs("<footer>Made by <code>shoal report</code>. 1 kB is 1,000 bytes.</footer>\n"
	      "</body>\n</html>\n",
	      page);
}

void figure_begin(FILE *page, const char *title, bool half_width)
{
	markup(page, "<figure class=\"%s\"><h3>%s</h3>\n", half_width ? "half" : "whole", title);
}

/* No space may follow, or two halves would not fit side by side. */
void figure_end(FILE *page, const char *caption)
{
	markup(page, "<figcaption>%s</figcaption>\n</figure>", caption);
}

void key_area(FILE *page, const char *colour, const char *text)
{
	markup(page,
	       "<span class=\"key\"><svg width=\"11\" height=\"11\"><rect width=\"11\" height=\"11\" "
	       "fill=\"%s\"/></svg>%s</span>\n",
	       colour, text);
}

void key_line(FILE *page, struct pen pen, const char *text)
{
	markup(page,
	       "<span class=\"key\"><svg width=\"26\" height=\"11\"><path d=\"M0 6h26\" stroke=\"%s\" "
	       "stroke-width=\"2\" stroke-dasharray=\"%s\"/></svg>%s</span>\n",
	       pen.colour, pen.dashes, text);
}

void html_table_begin(FILE *page, const char *const headings[])
{
	fputs("<div class=\"scroll\"><table><thead><tr>", page);
	for (; *headings; headings++) {
		if (**headings == '#')
			markup(page, "<th class=\"n\">%s</th>", *headings + 1);
		else
			markup(page, "<th>%s</th>", *headings);
	}
	fputs("</tr></thead><tbody>\n", page);
}

void html_table_end(FILE *page)
{
	fputs("</tbody></table></div>\n", page);
}

void html_number_cell(FILE *page, const char *text)
{
	markup(page, "<td class=\"n\">%s</td>", text);
}

void html_time_cell(FILE *page, double time_h)
{
	markup(page, "<td class=\"t\">%s <small>%.1f h</small></td>", format_mission_time(time_h).text,
	       time_h);
}

void html_card(FILE *page, const char *value, const char *meaning, bool trouble)
{
	markup(page, "<div><b class=\"%s\">%s</b>%s</div>", trouble ? "trouble" : "", value, meaning);
}

struct label format_figure(double value)
{
	struct label digits, label = {""};

	if (!isfinite(value))
		return (struct label){"–"};
	if (fabs(value) < 999.5 || fabs(value) >= 1e15) {
		STRING_FORMAT(label.text, "%.3g", fabs(value) < 1e-9 ? 0 : value);
		return label;
	}
	STRING_FORMAT(digits.text, "%.0f", value);
	for (size_t from = 0, to = 0, length = strlen(digits.text); from < length; from++) {
		if (from > (value < 0) && (length - from) % 3 == 0)
			label.text[to++] = ',';
		label.text[to++] = digits.text[from];
	}
	return label;
}

struct label format_share(double part, double whole)
{
	const double pct = whole > 0 ? 100 * part / whole : 0;
	struct label label;

	if (pct < 0.005)
		return pct < 1e-9 ? (struct label){"0%"} : (struct label){"<0.01%"};
	STRING_FORMAT(label.text, "%.*f%%", pct < 1 ? 2 : pct < 100 - 1e-9 ? 1 : 0, pct);
	return label;
}

struct label format_hours(double hours)
{
	struct label label;

	if (!isfinite(hours))
		return (struct label){"never"};
	if (hours > 1e-9 && hours < 1)
		STRING_FORMAT(label.text, "%.2g min", round(hours * 600) / 10);
	else
		STRING_FORMAT(label.text, "%s h", format_figure(hours).text);
	return label;
}

static const char *next_character(const char *text)
{
	uint32_t code_point;

	return text + utf8_next(text, strlen(text), &code_point);
}

/* Names in a series differ in their last number or their end, so the cut spares those. */
static const char *telling_end(const char *name, int columns)
{
	const char *tail = name, *number = NULL;

	for (const char *at = name; *at; at++)
		if (isdigit((unsigned char)*at) && (at == name || !isdigit((unsigned char)at[-1])))
			number = at;
	while (table_text_width(tail) > columns * 2 / 5 &&
	       !(tail == number && table_text_width(tail) <= columns - 3))
		tail = next_character(tail);
	return tail;
}

struct short_name shorten(const char *name, int columns)
{
	struct short_name shown;
	struct text safe = {0};

	text_add_safe(&safe, name);
	STRING_COPY(shown.text, text_string(&safe));
	if (table_text_width(shown.text) > columns) {
		const char *tail = telling_end(safe.bytes, columns);

		for (const char *end = safe.bytes; end < tail; end = next_character(end)) {
			struct short_name longer;

			STRING_FORMAT(longer.text, "%.*s…%s", (int)(end - safe.bytes), safe.bytes, tail);
			if (table_text_width(longer.text) > columns)
				break;
			STRING_COPY(shown.text, longer.text);
		}
	}
	shown.columns = table_text_width(shown.text);
	text_free(&safe);
	return shown;
}
