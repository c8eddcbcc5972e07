package chart

import "html/template"

// Bars is a row of horizontal bars for each of some named things.
type Bars struct {
	Axis string
	// Series names the bars of a row, if it has more than one.
	Series []string
	Rows   []Bar
	// Include lists values that the scale must reach, so that several charts can share one.
	Include []float64
	// Whole, unless it is 0, is the value that is drawn as 1.
	Whole float64
}

// Bar is one row: a value in each series, and that value in words.
type Bar struct {
	Label  string
	Values []Interval
	Texts  []string
	Tip    int
}

// Interval is a value and, unless they are NaN, the ends of its range.
type Interval struct{ Value, Low, High float64 }

// HTML draws the bars, or nothing if there are none.
func (b *Bars) HTML(title string) template.HTML {
	if len(b.Rows) == 0 {
		return ""
	}
	s := b.scale()
	var m markup
	m.legend(b.keys())
	m.addf(`<div class="bars chart" role="group" aria-label="%s">`, b.Axis)
	for _, row := range b.Rows {
		m.addf(`<div class="bar"%s><span>%s</span><svg xmlns="http://www.w3.org/2000/svg" aria-hidden="true">`, tipAttribute(row.Tip), row.Label)
		m.verticalRules(s)
		for i, value := range row.Values {
			m.bar(s, b.drawn(value), i, len(row.Values))
		}
		m.addf(`<line class="base" x1="%[1]v" x2="%[1]v" y2="100%%"/></svg><span class="values">`, s.across(0))
		for _, text := range row.Texts {
			m.addf(`<b>%s</b>`, text)
		}
		m.addf(`</span></div>`)
	}
	m.beginSVG(b.sheet(title), "ticks", b.Axis)
	m.tickLabels(s)
	m.endSVG()
	m.addf(`</div>`)
	m.axisTitle("x", s.title(b.Axis), "")
	return m.html()
}

func (b *Bars) keys() (keys []key) {
	if len(b.Series) < 2 {
		return nil
	}
	for i, name := range b.Series {
		keys = append(keys, key{colourClass(i), name, square, fill(palette[i%Colours])})
	}
	return keys
}

func (b *Bars) drawn(i Interval) Interval {
	if b.Whole == 0 {
		return i
	}
	return Interval{i.Value / b.Whole, i.Low / b.Whole, i.High / b.Whole}
}

func (b *Bars) scale() scale {
	var all bounds
	all.include(0)
	all.include(b.Include...)
	for _, row := range b.Rows {
		for _, value := range row.Values {
			value = b.drawn(value)
			all.include(value.Value, value.Low, value.High)
		}
	}
	padded := all.padded()
	if all.low == 0 {
		padded.low = 0
	}
	return newScale(padded, 8, narrowChars*2/3)
}

// bar draws the nth of a row's bars.
func (m *markup) bar(s scale, value Interval, nth, of int) {
	if !finite(value.Value) {
		return
	}
	const filled = 70 // percent of the row's height
	height := percent(filled / float64(of))
	top := (100-filled)/2 + percent(nth)*height
	from, to := s.across(min(0, value.Value)), s.across(max(0, value.Value))
	m.addf(`<rect class="%s" x="%v" y="%v" width="%v" height="%v" %s/>`, colourClass(nth), from, top, to-from, height, fill(palette[nth%Colours]))
	if finite(value.Low) && finite(value.High) {
		m.addf(`<line class="whisker" x1="%[1]v" x2="%[2]v" y1="%[3]v" y2="%[3]v" stroke="%[4]s"/>`, s.across(value.Low), s.across(value.High), top+height/2, ink)
	}
}
