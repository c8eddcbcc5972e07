package inputerr

// Because returns an input error that also matches the cause that it words.
func Because(worded, cause error) error { return caused{worded, cause} }

type caused struct {
	error
	cause error
}

func (e caused) Unwrap() []error { return []error{e.error, e.cause} }
