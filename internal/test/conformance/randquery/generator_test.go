package randquery

import (
	"strings"
	"testing"
)

func TestSeedDecidesTheFunction(t *testing.T) {
	first, _ := Function(7)
	again, _ := Function(7)
	other, _ := Function(8)
	if first != again || strings.Replace(first, "random7", "random8", 1) == other {
		t.Errorf("seed 7 gave\n%s\nand\n%s\nand seed 8\n%s", first, again, other)
	}
}

func TestEveryOperatorAndFunctionOccurs(t *testing.T) {
	var all strings.Builder
	for seed := range uint64(2000) {
		source, err := Function(seed)
		if err != nil {
			t.Fatal(err)
		}
		all.WriteString(source)
	}
	for name := range strings.FieldsSeq(`
		.Where .Select .SelectMany .NonNil .Join .LeftJoin .GroupBy .OrderBy .OrderByDesc .ThenBy .ThenByDesc .Reverse
		.Take .Skip .Distinct .Concat .Union .Intersect .Except .Count .Any .Every .Contains .First .Last .Sum .Average
		.Min .Max .Slice .Of .Update .Delete new min max len cmp.Compare cmp.Or
		strings.Contains .HasPrefix .HasSuffix .Index .ToUpper .ToLower .EqualFold .TrimSpace .Trim .TrimPrefix .TrimSuffix
		.ReplaceAll strings.Compare .RuneCountInString .Itoa .Abs .Floor .Ceil .Round .Trunc .Sqrt .Pow
		.Before .After ).Equal ).Compare .IsZero .Year .Month .Day .Hour .Minute .Second .Weekday .YearDay .Unix .Add .AddDate
		.Sub .UTC bytes.Equal slices.Contains`) {
		if !strings.Contains(all.String(), name+"(") {
			t.Errorf("no query calls %s", name)
		}
	}
}
