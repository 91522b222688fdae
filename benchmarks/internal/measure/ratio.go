package measure

import (
	"fmt"
	"math"
	"slices"
	"time"
)

// Median returns the middle one of the samples.
func (s Samples) Median() time.Duration {
	return time.Duration(Median(s))
}

// Median returns the middle one of the values, or the mean of the middle two.
func Median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// A Ratio is a median with its 95% confidence interval. Fewer than six samples
// allow no such interval, and give their whole range.
type Ratio struct{ Median, Low, High float64 }

func (r Ratio) String() string { return fmt.Sprintf("%.2f (%.2f-%.2f)", r.Median, r.Low, r.High) }

// Over returns the ratio of s to peer, sample by sample.
func (s Samples) Over(peer Samples) Ratio {
	ratios := make([]float64, len(s))
	for i := range s {
		ratios[i] = s[i] / peer[i]
	}
	slices.Sort(ratios)
	k := outliers(len(ratios))
	return Ratio{Median(ratios), ratios[k], ratios[len(ratios)-1-k]}
}

// outliers returns how many of n samples lie beyond each end of the interval.
// The number of samples below the true median is binomial.
func outliers(n int) int {
	logChance := -float64(n) * math.Ln2
	tail := 0.0
	for k := 0; ; k++ {
		tail += math.Exp(logChance)
		if tail > 0.025 {
			return max(k-1, 0)
		}
		logChance += math.Log(float64(n-k) / float64(k+1))
	}
}
