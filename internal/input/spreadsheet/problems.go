package spreadsheet

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// maxProblems keeps one mistake that repeats in every row from burying those of other tables.
const maxProblems = 25

// Problems gathers the faults of one table. The zero value is empty.
type Problems struct {
	listed []error
	more   int
}

// Add records a fault. It ignores nil.
func (p *Problems) Add(err error) {
	switch {
	case err == nil:
	case p.Full():
		p.more++
	default:
		p.listed = append(p.listed, err)
	}
}

// Full reports whether further faults are only counted, so that their wording does not matter.
func (p *Problems) Full() bool { return len(p.listed) >= maxProblems }

// Err joins the faults in the order of their lines.
func (p *Problems) Err() error {
	all := slices.Clone(p.listed)
	slices.SortStableFunc(all, func(a, b error) int { return cmp.Compare(placeOf(a).Line, placeOf(b).Line) })
	if p.more > 0 {
		all = append(all, inputerr.Place{File: placeOf(all[0]).File}.Errorf("and %d more in this table", p.more))
	}
	return errors.Join(all...)
}

func placeOf(err error) inputerr.Place {
	if fault, ok := errors.AsType[*inputerr.Error](err); ok {
		return fault.Place
	}
	return inputerr.Place{}
}
