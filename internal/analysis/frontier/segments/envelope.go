package segments

import (
	"math"
	"slices"
	"sort"
)

// vector holds the two objectives, both minimised.
type vector [2]float64

// piece is a stretch of the envelope that one slice gives. It is part of an edge, or else flat: from
// the slice's last corner to wherever something lower begins.
type piece struct {
	from, to    vector
	slice, edge int

	// ticket numbers the check that is under way, if any.
	ticket int
	// settled says that nothing lies below the piece, or that the search has given up on it.
	settled bool
	shrinks int
}

func (p *piece) flat() bool { return p.from[1] == p.to[1] }

// waits reports whether the piece needs a check. The last, which has no end, is the second objective's optimum.
func (p *piece) waits() bool { return !p.settled && p.ticket == 0 && !math.IsInf(p.to[0], 1) }

func (p *piece) steepness() float64 { return (p.from[1] - p.to[1]) / (p.to[0] - p.from[0]) }

func (p *piece) at(first float64) vector {
	switch {
	case first == p.to[0]:
		return p.to
	case p.flat():
		return vector{first, p.from[1]}
	}
	return vector{first, p.from[1] - float64(p.steepness()*(first-p.from[0]))}
}

// envelope is the least second objective as a function of a limit on the first. It never rises.
type envelope struct {
	// pieces follow each other without a gap in the first objective.
	pieces []piece
	// noise is the difference in each objective within which values are equal.
	noise vector
}

// tie is the difference in the second objective within which two pieces are level.
func (e *envelope) tie(a, b *piece) float64 {
	return e.noise[1] + float64(max(a.steepness(), b.steepness())*e.noise[0])
}

// piecesOf turns a slice's corners into pieces. A corner within noise of one of the envelope's breaks is moved onto it.
func (e *envelope) piecesOf(slice int, corners []vector) (pieces []piece) {
	corners = slices.Clone(corners)
	for k, corner := range corners {
		next := sort.Search(len(e.pieces), func(i int) bool { return e.pieces[i].from[0] >= corner[0]-e.noise[0] })
		if next < len(e.pieces) && e.pieces[next].from[0] <= corner[0]+e.noise[0] {
			corners[k][0] = e.pieces[next].from[0]
		}
	}
	corners = append(corners, vector{math.Inf(1), corners[len(corners)-1][1]})
	for k := range len(corners) - 1 {
		if corners[k][0] < corners[k+1][0] {
			pieces = append(pieces, piece{from: corners[k], to: corners[k+1], slice: slice, edge: k})
		}
	}
	return pieces
}

// insert lowers the envelope to a slice's frontier, given by its corners. In a tie the older piece stays.
func (e *envelope) insert(slice int, corners []vector) {
	older, newer := e.pieces, e.piecesOf(slice, corners)
	var merged []piece
	emit := func(p *piece, from, to float64) {
		if from == to {
			return
		}
		if last := len(merged) - 1; last >= 0 && merged[last].slice == p.slice && merged[last].edge == p.edge && from > p.from[0] {
			merged[last].to = p.at(to)
			return
		}
		part := *p
		part.from, part.to = p.at(from), p.at(to)
		merged = append(merged, part)
	}
	if len(older) == 0 {
		e.pieces = newer
		return
	}
	for from := min(older[0].from[0], newer[0].from[0]); len(older) > 0 && len(newer) > 0; {
		a, b := &older[0], &newer[0]
		to := min(a.to[0], b.to[0])
		switch {
		case from < a.from[0]:
			to = min(to, a.from[0])
			emit(b, from, to)
		case from < b.from[0]:
			to = min(to, b.from[0])
			emit(a, from, to)
		default:
			first, second, crossing := e.lower(a, b, from, to)
			emit(first, from, crossing)
			emit(second, crossing, to)
		}
		if to == a.to[0] {
			older = older[1:]
		}
		if to == b.to[0] {
			newer = newer[1:]
		}
		from = to
	}
	e.pieces = merged
}

// lower says which of two pieces is lower before and after a value between from and to.
func (e *envelope) lower(older, newer *piece, from, to float64) (first, second *piece, crossing float64) {
	gainFrom, gainTo, tie := older.at(from)[1]-newer.at(from)[1], older.at(to)[1]-newer.at(to)[1], e.tie(older, newer)
	switch {
	case gainFrom <= tie && gainTo <= tie:
		return older, older, to
	case gainFrom >= -tie && gainTo >= -tie:
		return newer, newer, to
	}
	crossing = from + float64((to-from)*(gainFrom/(gainFrom-gainTo)))
	if gainFrom > 0 {
		return newer, older, crossing
	}
	return older, newer, crossing
}

// end is an isolated point or the end of a segment. Where two slices meet, it belongs to the first.
type end struct {
	at           vector
	slice        int
	joined, open bool
}

// ends lists the frontier. A flat piece is no part of it: it shows only where the piece before ends,
// or an isolated point, and that a piece which starts level with it is open there.
func (e *envelope) ends() (ends []end) {
	var before *piece
	for k := range e.pieces {
		p := &e.pieces[k]
		if p.to[0]-p.from[0] <= e.noise[0] {
			continue
		}
		level := before != nil && before.to[1]-p.from[1] <= 2*e.tie(before, p)
		switch {
		case level && before.flat() && !p.flat():
			ends = append(ends, end{at: p.from, slice: p.slice, open: true})
		case !level:
			if before != nil && !before.flat() {
				ends[len(ends)-1].open = true
			}
			ends = append(ends, end{at: p.from, slice: p.slice})
		}
		if !p.flat() {
			ends[len(ends)-1].joined = true
			ends = append(ends, end{at: p.to, slice: p.slice})
		}
		before = p
	}
	return ends
}
