// Package measure times contenders in short, shuffled turns, so that whatever
// else the machine does falls on all of them alike.
package measure

import (
	"fmt"
	"io"
	"math/rand/v2"
	"time"
)

// A Contender is one way to do the work that is measured.
type Contender struct {
	Name string
	Run  func() error
}

// A Schedule says how long to measure.
type Schedule struct {
	Samples int
	Turns   int           // of each contender, in a sample
	Turn    time.Duration // about how long a turn takes; it is at least one run
	Reset   func() error  // if set, it comes before each turn and is not timed
}

// Samples are times of one run, in nanoseconds. Each comes from the median of
// its turns, which leaves out those that another process interrupted. Samples of
// the same index were taken together.
type Samples []float64

// Interleave measures the contenders, and returns their samples by name.
func (s Schedule) Interleave(contenders []Contender) (map[string]Samples, error) {
	runs := make([]int, len(contenders))
	for i, c := range contenders {
		var err error
		if runs[i], err = s.calibrate(c); err != nil {
			return nil, err
		}
	}
	samples := map[string]Samples{}
	for range s.Samples {
		spent := make([]Samples, len(contenders))
		for range s.Turns {
			for _, i := range rand.Perm(len(contenders)) {
				took, err := s.turn(contenders[i], runs[i])
				if err != nil {
					return nil, err
				}
				spent[i] = append(spent[i], float64(took))
			}
		}
		for i, c := range contenders {
			samples[c.Name] = append(samples[c.Name], float64(spent[i].Median())/float64(runs[i]))
		}
	}
	return samples, nil
}

// calibrate warms c up, and returns how many runs fill a turn.
func (s Schedule) calibrate(c Contender) (runs int, err error) {
	runs = 1
	for range 3 {
		took, err := s.turn(c, runs)
		if err != nil {
			return 0, err
		}
		runs = max(1, int(s.Turn*time.Duration(runs)/max(took, 1)))
	}
	return runs, nil
}

func (s Schedule) turn(c Contender, runs int) (time.Duration, error) {
	if s.Reset != nil {
		if err := s.Reset(); err != nil {
			return 0, err
		}
	}
	start := time.Now()
	for range runs {
		if err := c.Run(); err != nil {
			return 0, fmt.Errorf("%s: %w", c.Name, err)
		}
	}
	return time.Since(start), nil
}

// Print writes the samples as results of the named benchmark, for benchstat.
func (s Samples) Print(w io.Writer, name string) error {
	for _, nanoseconds := range s {
		if _, err := fmt.Fprintf(w, "Benchmark%s 1 %.0f ns/op\n", name, nanoseconds); err != nil {
			return err
		}
	}
	return nil
}
