package corpus

import "github.com/linqvet/linqvet/linq"

// These are the helpers of random host code that know its table. Package kit has the others.

func sortedSamples(db DB) linq.Query[Sample] { return linq.OrderBy(db.Samples, sampleID) }

func sampleID(s Sample) int { return s.ID }
func sampleA(s Sample) int  { return s.A }

func (s *Sample) shift() { s.A, s.B = s.B, (s.A+1)%50 }

func note(trace *[]int, values ...int) { *trace = append(*trace, values...) }
