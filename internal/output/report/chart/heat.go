package chart

import (
	"fmt"
	"html/template"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ecosweep/ecosweep/internal/output/report/words"
	"github.com/ecosweep/ecosweep/internal/output/tolerance"
)

const (
	// Values are written in the cells of a map whose rows are no more characters long, and no more in number.
	writtenChars, writtenRows = 64, 16
	// labelledRows is how many labels fit up the side of a map.
	labelledRows = 20
	// longestLevel is the length of a label on an axis. A cell's tip has it in full.
	longestLevel = 18
	// A map is as high as its rows need, within these limits, in pixels.
	rowHeight, greatestHeight = 40, 400
	// darkMerit is where the ramp becomes too dark for black text.
	darkMerit = 0.55
)

// ramp runs from the worst value to the best. Its lightness falls steadily, so it reads the same
// to colour-blind eyes and in grey.
var ramp = [][3]float64{{250, 244, 205}, {165, 216, 178}, {64, 168, 185}, {36, 100, 165}, {24, 38, 100}}

// Heat is maps of a value over the same columns and rows, with one scale of colours.
type Heat struct {
	X, Y, Title string
	// Columns run from the left, and Rows from the bottom.
	Columns, Rows []string
	// ColumnNumbers and RowNumbers are the levels in full precision, where they are numbers.
	ColumnNumbers, RowNumbers []float64
	Panels                    []Panel
	// Maximize makes the greatest value the darkest.
	Maximize bool
}

// Panel is one map. Its cells are given row by row.
type Panel struct {
	Title string
	Cells []Cell
}

// Cell is a value, or NaN where there is none.
type Cell struct {
	Value float64
	Best  bool
	Tip   int
}

// HTML draws the maps and their key.
func (h *Heat) HTML(title string) template.HTML {
	values := h.bounds()
	if !values.any {
		return ""
	}
	var m markup
	m.addf(`<div class="panels">`)
	for _, panel := range h.Panels {
		h.drawPanel(&m, title, panel, values)
	}
	m.addf(`</div><div class="key">`)
	h.drawRamp(&m, values)
	m.legend(h.keys())
	m.addf(`</div>`)
	return m.html()
}

func (h *Heat) bounds() (values bounds) {
	for _, panel := range h.Panels {
		for _, cell := range panel.Cells {
			values.include(cell.Value)
		}
	}
	return values
}

func (h *Heat) keys() (keys []key) {
	some := func(test func(Cell) bool) bool {
		return slices.ContainsFunc(h.Panels, func(p Panel) bool { return slices.ContainsFunc(p.Cells, test) })
	}
	if some(func(c Cell) bool { return c.Best }) {
		keys = append(keys, key{"best", "best", square, outline("none", accent, 2)})
	}
	if some(func(c Cell) bool { return !finite(c.Value) }) {
		keys = append(keys, key{"none", "no optimum", square, outline(wash, baseColour, 1)})
	}
	return keys
}

func (h *Heat) height() int { return min(greatestHeight, rowHeight*len(h.Rows)) }

// rowChars is the length of a row of written values. Each takes about its digits, a point, a sign or suffix and a space.
func (h *Heat) rowChars(values bounds) int { return len(h.Columns) * (values.digits() + 4) }

func (h *Heat) hasRoomForValues(values bounds) bool {
	return h.rowChars(values) <= writtenChars && len(h.Rows) <= writtenRows
}

func (h *Heat) drawPanel(m *markup, title string, panel Panel, values bounds) {
	m.addf(`<div>`)
	if panel.Title != "" {
		m.addf(`<h4>%s</h4>`, panel.Title)
	}
	m.axisTitle("y", h.Y, "")
	m.addf(`<div class="plot heat" style="--labels:%d;--columns:%d;height:%dpx">`, longestOf(h.Rows), len(h.Columns), h.height())
	alone := *h
	alone.Panels = []Panel{panel}
	m.beginSVG(alone.sheet(title), "chart", h.Name())
	width, height := percent(100/float64(len(h.Columns))), percent(100/float64(len(h.Rows)))
	corner := func(i int) (percent, percent) {
		return percent(i%len(h.Columns)) * width, 100 - percent(i/len(h.Columns)+1)*height
	}
	// Neighbours overlap a little, or rounding would leave hairlines between them.
	size := template.HTML(fmt.Sprintf(`width="%v" height="%v"`, width+0.02, height+0.02))
	for i, cell := range panel.Cells {
		x, y := corner(i)
		if finite(cell.Value) {
			m.addf(`<rect x="%v" y="%v" %s fill="%s"%s/>`, x, y, size, colourAt(h.merit(cell.Value, values)), tipAttribute(cell.Tip))
		} else {
			m.addf(`<rect class="none" x="%v" y="%v" %s%s/>`, x, y, size, tipAttribute(cell.Tip))
		}
	}
	for i, cell := range panel.Cells {
		x, y := corner(i)
		if cell.Best {
			m.addf(`<rect class="best" x="%v" y="%v" %s/>`, x, y, size)
		}
		if h.hasRoomForValues(values) {
			h.writeValue(m, cell.Value, values, x+width/2, y+height/2, h.rowChars(values) > narrowChars)
		}
	}
	h.drawLevels(m, width, height)
	m.endSVG()
	m.addf(`</div>`)
	m.axisTitle("x", h.X, "")
	m.addf(`</div>`)
}

// digits is how many it takes to tell values within the bounds apart, as far as a cell has room.
func (b bounds) digits() int {
	const fewest, most = 3, 6
	alike := math.Log10(max(b.high, -b.low) / (b.high - b.low))
	if !finite(alike) {
		return fewest
	}
	return min(most, fewest+max(0, int(alike)))
}

func (h *Heat) writeValue(m *markup, value float64, values bounds, x, y percent, optional bool) {
	class := "value"
	if !finite(value) {
		class += " missing"
	} else if h.merit(value, values) > darkMerit {
		class += " light"
	}
	if optional {
		class += " roomy" // only where the map is wide
	}
	m.addf(`<text class="%s" x="%v" y="%v">%s</text>`, class, x, y, words.Short(value, values.digits()))
}

// drawLevels labels as many columns and rows as there is room for. A wide map shows more columns' labels.
func (h *Heat) drawLevels(m *markup, width, height percent) {
	const wideExtra = 28 // the least by which a wide chart holds more characters than a narrow one
	needed, room := len(h.Columns)*(longestOf(h.Columns)+2), narrowChars+4-longestOf(h.Rows)
	wide := 1 + (needed-1)/(room+wideExtra)
	narrow := wide * (1 + (needed/wide-1)/room)
	for i := 0; i < len(h.Columns); i += wide {
		m.tickLabel((percent(i)+0.5)*width, words.Clip(h.Columns[i], longestLevel), i%narrow != 0)
	}
	for i := 0; i < len(h.Rows); i += 1 + (len(h.Rows)-1)/labelledRows {
		m.addf(`<text class="tick y" x="-8" y="%v">%s</text>`, 100-(percent(i)+0.5)*height, words.Clip(h.Rows[i], longestLevel))
	}
}

func longestOf(levels []string) (n int) {
	for _, level := range levels {
		n = max(n, utf8.RuneCountInString(words.Clip(level, longestLevel)))
	}
	return n
}

func (h *Heat) drawRamp(m *markup, values bounds) {
	var stops []string
	for i := range ramp {
		stops = append(stops, colourAt(float64(i)/float64(len(ramp)-1)))
	}
	if !h.Maximize {
		slices.Reverse(stops)
	}
	ends := words.Numbers([]float64{values.low, values.high})
	m.addf(`<div class="ramp"><span>%s</span><i style="background:linear-gradient(90deg,%s)"></i><b>%s</b><b>%s</b></div>`,
		h.Title, strings.Join(stops, ","), ends[0], ends[1])
}

// merit is 0 for the worst value and 1 for the best.
func (h *Heat) merit(value float64, values bounds) float64 {
	if values.high-values.low <= tolerance.FlatAxis*max(values.high, -values.low) {
		return 1
	}
	share := float64(scale{low: values.low, high: values.high}.across(value)) / 100
	if h.Maximize {
		return share
	}
	return 1 - share
}

func colourAt(merit float64) string {
	position := min(max(merit, 0), 1) * float64(len(ramp)-1)
	below := min(int(position), len(ramp)-2)
	var rgb [3]byte
	for k := range rgb {
		rgb[k] = byte(ramp[below][k] + (position-float64(below))*(ramp[below+1][k]-ramp[below][k]) + 0.5)
	}
	return fmt.Sprintf("#%x", rgb)
}
