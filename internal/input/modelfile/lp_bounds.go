package modelfile

// bound reads "x free", "x <= 2", "1 <= x" or "1 <= x <= 2".
func (r *lpReader) bound() error {
	left, hasLeft := r.signedNumber()
	if hasLeft {
		return r.boundFrom(left)
	}
	index, err := r.listedVariable()
	if err != nil {
		return err
	}
	if line := r.line; r.takeWord("free") {
		return r.setBounds(line, index, -inf, inf)
	}
	c, found := r.comparison()
	if !found {
		return r.expected(`a comparison or "free", as a bound is on one variable`)
	}
	return r.rightBound(index, c)
}

// boundFrom reads the rest of a bound that starts with a number.
func (r *lpReader) boundFrom(left float64) error {
	line := r.line
	first, found := r.comparison()
	if !found {
		return r.expected("a comparison, as a bound has no coefficient")
	}
	index, err := r.listedVariable()
	if err != nil {
		return err
	}
	if err := r.limitVariable(line, index, first.mirrored(), left); err != nil {
		return err
	}
	second, found := r.comparison()
	if !found {
		return nil
	}
	if second != first || first == equal {
		return r.errorf(line, "the two comparisons of a bound must both be <= or both be >=")
	}
	return r.rightBound(index, second)
}

func (r *lpReader) rightBound(index int, c comparison) error {
	line := r.line
	value, found := r.signedNumber()
	if !found {
		return r.expected("a number")
	}
	return r.limitVariable(line, index, c, value)
}

func (r *lpReader) limitVariable(line, index int, c comparison, value float64) error {
	if c == equal {
		return r.setBounds(line, index, value, value)
	}
	return r.setBound(line, index, uint8(c), value)
}

func (r *lpReader) integer() error {
	index, err := r.listedVariable()
	if err != nil {
		return err
	}
	r.problem.Variables[index].Integer = true
	if r.section == lpBinary {
		r.binaries = append(r.binaries, index)
	}
	return nil
}
