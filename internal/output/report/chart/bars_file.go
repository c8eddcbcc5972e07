package chart

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
)

// Name says what the bars show.
func (b *Bars) Name() string { return b.Axis }

// SVG draws the bars as a file.
func (b *Bars) SVG(title, description string) []byte {
	return b.sheet(title).finish(title, description)
}

func (b *Bars) sheet(title string) *sheet {
	const width, labelRoom, textRoom, barHeight, gap = 640, 220, 48, 14, 10
	s, x := newSheet(width, title), b.scale()
	s.legend(b.keys())
	labelWidth, valueWidth, heights := px(0), px(textRoom), make([]px, len(b.Rows))
	plot := box{top: s.used + 6}
	for i, row := range b.Rows {
		labelWidth = min(labelRoom, max(labelWidth, textWidth(row.Label, textSize)))
		for _, text := range row.Texts {
			valueWidth = max(valueWidth, textWidth(text, textSize))
		}
		heights[i] = gap + barHeight*px(max(len(row.Values), len(row.Texts), len(breakLines(row.Label, labelRoom, textSize))))
		plot.height += heights[i]
	}
	plot.left = sheetMargin + labelWidth + gap
	plot.width = width - sheetMargin - valueWidth - gap - plot.left
	s.xAxis(plot, x)
	top := plot.top
	for i, row := range b.Rows {
		// nth is the middle of one of several lines that are centred in the row.
		nth := func(k, of int) px { return top + heights[i]/2 + barHeight*(px(k)-px(of-1)/2) }
		lines := breakLines(row.Label, labelRoom, textSize)
		for k, line := range lines {
			s.write(plot.left-gap, nth(k, len(lines)), "end", ink, line)
		}
		for k, value := range row.Values {
			s.bar(plot, x, b.drawn(value), palette[k%Colours], nth(k, len(row.Values)), barHeight)
		}
		for k, text := range row.Texts {
			s.write(width-sheetMargin, nth(k, len(row.Texts)), "end", ink, text)
		}
		top += heights[i]
	}
	s.line("base", baseColour, plot.x(x.across(0)), plot.top, plot.x(x.across(0)), plot.bottom())
	s.xTitle(plot, x.title(b.Axis))
	s.used = plot.bottom() + tickRoom + titleRoom
	return s
}

func (s *sheet) bar(plot box, x scale, value Interval, colour string, middle, height px) {
	if !finite(value.Value) {
		return
	}
	from, to := plot.x(x.across(min(0, value.Value))), plot.x(x.across(max(0, value.Value)))
	s.rect(box{from, middle - height/2, to - from, height}, fill(colour))
	if finite(value.Low) && finite(value.High) {
		s.line("whisker", ink, plot.x(x.across(value.Low)), middle, plot.x(x.across(value.High)), middle)
	}
}

// Data has a row for each bar, with the ends of its range if any bar has one.
func (b *Bars) Data() *frame.Frame {
	value := b.Axis
	if len(b.Series) > 1 {
		value = "value"
	}
	d := newData([]string{"name", "series"}, value, "low", "high")
	for _, row := range b.Rows {
		for k, value := range row.Values {
			series := ""
			if k < len(b.Series) {
				series = b.Series[k]
			}
			d.add([]string{row.Label, series}, value.Value, value.Low, value.High)
		}
	}
	if !slices.ContainsFunc(d.Columns[3].Floats, finite) {
		d.Columns = d.Columns[:3]
	}
	return d.withoutBlankTexts()
}
