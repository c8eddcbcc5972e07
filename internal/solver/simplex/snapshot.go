package simplex

// snapshots is the stack of the nodes on the path from the root.
type snapshots struct {
	variables []savedVariable
	rows      []float64 // prices, retired loads and retired sizes
	heads     []int32
}

type savedVariable struct {
	x, reduced, lower, upper float64
	index                    int32
	status                   byte
}

// mark locates one node in the stack.
type mark struct {
	variables, active, heads  int
	generation, etas, entries int
	objective, retiredCost    float64
}

func (s *search) save() mark {
	saved := &s.saved
	at := mark{
		variables: len(saved.variables), active: len(s.active), heads: len(saved.heads),
		generation: s.fresh.generation, etas: len(s.factors.etas), entries: len(s.factors.entries),
		objective: s.objective, retiredCost: s.retiredCost,
	}
	for _, j := range s.active {
		saved.variables = append(saved.variables, savedVariable{s.x[j], s.reduced[j], s.lower[j], s.upper[j], j, s.status[j]})
	}
	saved.rows = append(append(append(saved.rows, s.price...), s.retiredLoad...), s.retiredSize...)
	saved.heads = append(saved.heads, s.head...)
	s.work += int64(6 * len(s.active))
	return at
}

// restore returns to a saved node. Should its basis now look singular, the next bound is just weaker.
func (s *search) restore(at mark) {
	s.active = s.active[:at.active]
	for k, v := range s.saved.variables[at.variables:][:at.active] {
		j := v.index
		s.active[k], s.x[j], s.reduced[j], s.lower[j], s.upper[j], s.status[j] = j, v.x, v.reduced, v.lower, v.upper, v.status
	}
	rows := s.saved.rows[3*at.heads:]
	copy(s.price, rows)
	copy(s.retiredLoad, rows[s.m:])
	copy(s.retiredSize, rows[2*s.m:])
	s.objective, s.retiredCost = at.objective, at.retiredCost
	copy(s.head, s.saved.heads[at.heads:])
	if at.generation != s.fresh.generation {
		s.refactorise()
		return
	}
	s.factors.etas, s.factors.entries = s.factors.etas[:at.etas], s.factors.entries[:at.entries]
}

func (s *search) discard(at mark) {
	s.saved.variables, s.saved.rows, s.saved.heads = s.saved.variables[:at.variables], s.saved.rows[:3*at.heads], s.saved.heads[:at.heads]
}
