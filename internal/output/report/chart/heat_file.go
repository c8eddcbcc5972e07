package chart

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// Name says what the maps show.
func (h *Heat) Name() string { return h.Title + " by " + h.Y + " and " + h.X }

// SVG draws the maps as a file, two abreast.
func (h *Heat) SVG(title, description string) []byte {
	return h.sheet(title).finish(title, description)
}

func (h *Heat) sheet(title string) *sheet {
	const panelWidth, leastHeight, widestCell = 608, 120, 160
	abreast := min(2, len(h.Panels))
	s, values := newSheet(px(abreast)*panelWidth+2*sheetMargin, title), h.bounds()
	indent := titleRoom + px(longestOf(h.Rows))*textSize*charWidth + 8
	plot := box{
		width:  min(panelWidth-indent-2*sheetMargin, widestCell*px(len(h.Columns))),
		height: px(max(leastHeight, h.height())),
	}
	for panels := range slices.Chunk(h.Panels, abreast) {
		headingLines := 0
		for i, panel := range panels {
			lines := breakLines(panel.Title, panelWidth-indent, textSize)
			for k, line := range lines {
				s.write(sheetMargin+px(i)*panelWidth+indent, s.used+lineHeight*(px(k)+0.5), "start", ink, line)
			}
			headingLines = max(headingLines, len(lines))
		}
		plot.top = s.used + px(headingLines)*lineHeight + 8
		for i, panel := range panels {
			plot.left = sheetMargin + px(i)*panelWidth + indent
			s.cells(h, panel, plot, values)
			s.levels(h, plot)
			s.xTitle(plot, h.X)
			s.yTitle(plot, plot.left-indent, h.Y)
		}
		s.used = plot.bottom() + tickRoom + titleRoom + 8
	}
	s.ramp(h, values)
	s.legend(h.keys())
	return s
}

func (s *sheet) cells(h *Heat, panel Panel, plot box, values bounds) {
	const overlap = 0.4 // or rounding would leave hairlines between neighbours
	width, height := plot.width/px(len(h.Columns)), plot.height/px(len(h.Rows))
	at := func(i int) box {
		return box{plot.left + px(i%len(h.Columns))*width, plot.bottom() - px(i/len(h.Columns)+1)*height, width + overlap, height + overlap}
	}
	for i, cell := range panel.Cells {
		if finite(cell.Value) {
			s.rect(at(i), fill(colourAt(h.merit(cell.Value, values))))
		} else {
			s.rect(at(i), fill(wash))
		}
	}
	for i, cell := range panel.Cells {
		if cell.Best {
			s.rect(at(i), outline("none", accent, 3))
		}
		if h.hasRoomForValues(values) {
			colour := ink
			if finite(cell.Value) && h.merit(cell.Value, values) > darkMerit {
				colour = "#ffffff"
			}
			s.write(at(i).x(50), at(i).y(50), "middle", colour, words.Short(cell.Value, values.digits()))
		}
	}
}

func (s *sheet) levels(h *Heat, plot box) {
	needed := px(len(h.Columns)*(longestOf(h.Columns)+1)) * textSize * charWidth
	for i := 0; i < len(h.Columns); i += 1 + int(needed/plot.width) {
		s.xTick(plot, 100*(percent(i)+0.5)/percent(len(h.Columns)), words.Clip(h.Columns[i], longestLevel))
	}
	for i := 0; i < len(h.Rows); i += 1 + (len(h.Rows)-1)/labelledRows {
		s.yTick(plot, 100-100*(percent(i)+0.5)/percent(len(h.Rows)), words.Clip(h.Rows[i], longestLevel))
	}
}

// ramp draws the key to the colours in steps, as some programs drop a gradient.
func (s *sheet) ramp(h *Heat, values bounds) {
	const steps, step = 64, 5
	for _, line := range breakLines(h.Title, s.inner(), textSize) {
		s.write(sheetMargin, s.used+lineHeight/2, "start", ink, line)
		s.used += lineHeight
	}
	for i := range steps {
		merit := float64(i) / (steps - 1)
		if !h.Maximize {
			merit = 1 - merit
		}
		s.rect(box{sheetMargin + px(i*step), s.used, step + 0.5, 10}, fill(colourAt(merit)))
	}
	ends := words.Numbers([]float64{values.low, values.high})
	s.write(sheetMargin, s.used+20, "start", quiet, ends[0])
	s.write(sheetMargin+steps*step, s.used+20, "end", quiet, ends[1])
	s.used += 32
}

// Data has a row for each cell.
func (h *Heat) Data() *frame.Frame {
	panels, best := newData([]string{"panel"}).Columns[0], newData([]string{"best"}).Columns[0]
	values := newData(nil, h.Title).Columns[0]
	x, y := levelColumn(h.X, h.ColumnNumbers), levelColumn(h.Y, h.RowNumbers)
	for _, panel := range h.Panels {
		for i, cell := range panel.Cells {
			appendLevel(x, h.Columns, h.ColumnNumbers, i%len(h.Columns))
			appendLevel(y, h.Rows, h.RowNumbers, i/len(h.Columns))
			panels.Texts, values.Floats = append(panels.Texts, panel.Title), append(values.Floats, cell.Value)
			best.Texts = append(best.Texts, map[bool]string{true: "yes"}[cell.Best])
		}
	}
	return data{&frame.Frame{Columns: []*frame.Column{panels, x, y, values, best}}}.withoutBlankTexts()
}

func levelColumn(name string, numbers []float64) *frame.Column {
	if numbers == nil {
		return newData([]string{name}).Columns[0]
	}
	return newData(nil, name).Columns[0]
}

func appendLevel(to *frame.Column, texts []string, numbers []float64, level int) {
	if numbers == nil {
		to.Texts = append(to.Texts, texts[level])
	} else {
		to.Floats = append(to.Floats, numbers[level])
	}
}
