package studyfile

// AnalysisJSON is the part of JSON under the key `analysis`.
func (s *Spec) AnalysisJSON() []byte { return s.Analysis.json() }
