package randquery

import (
	"crypto/sha256"
	"fmt"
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

// Reports of faults cite seeds, so a draw for odd columns must not change a plain function.
func TestPlainSeedsKeepTheirFunctions(t *testing.T) {
	for seed, want := range map[uint64]string{902629: "836d4489133b8985", 7311968: "c35dd043f4aa0242"} {
		source, _ := Function(seed)
		if digest := sha256.Sum256([]byte(source)); fmt.Sprintf("%x", digest[:8]) != want {
			t.Errorf("seed %d now gives another function, with the digest %x:\n%s", seed, digest[:8], source)
		}
	}
}

// sample returns the functions of the first seeds.
func sample(t *testing.T, function func(uint64) (string, error), count uint64) string {
	var all strings.Builder
	for seed := range count {
		source, err := function(seed)
		if err != nil {
			t.Fatal(err)
		}
		all.WriteString(source)
	}
	return all.String()
}

func TestEveryOddColumnAndOperationOccurs(t *testing.T) {
	all := sample(t, OddFunction, 600)
	for text := range strings.FieldsSeq(`
		.Status .Code .Nick .Rights .Token .Ref .Parent .Serial .Stock .Weight .Price .Tax .Day .Local .Stamp .Seen .Edited
		.Active .Wait .Tint .Key .Stage .Reply .Views .Fee .Due .Pinned .Delay .Meta.Rank .Meta.Score .Meta.Hot .Meta.Owner.Name
		.Counts[ .Tags...) .Scores...) .Tags, .Scores, append( delete(
		.SumOf( .Mul( .Neg() .Abs() .Round(2) .Cmp( .LessThan( .GreaterThanOrEqual( .IsNegative()
		.Join( .LeftJoin( .GroupBy( .Union( .Intersect( .Except( .Distinct( .Slice( .Take( .Update( .Delete(
		.UpdateReturning( .DeleteReturning( .InsertReturning( .InsertFrom( .InsertNew( .Merge( .ForUpdate( .SkipLocked(`) {
		if !strings.Contains(all, text) {
			t.Errorf("no query has %s", text)
		}
	}
}

func TestEveryOperatorAndFunctionOccurs(t *testing.T) {
	all := sample(t, Function, 2000)
	for name := range strings.FieldsSeq(`
		.Where .Select .SelectMany .NonNil .Join .LeftJoin .GroupBy .OrderBy .OrderByDesc .ThenBy .ThenByDesc .Reverse
		.Take .Skip .Distinct .Concat .Union .Intersect .Except .Count .Any .Every .Contains .First .Last .Sum .Average
		.Min .Max .Slice .Of .Update .Delete .UpdateReturning .DeleteReturning .InsertReturning .InsertFrom .InsertNew .Merge
		.ForUpdate .SkipLocked new min max len cmp.Compare cmp.Or
		strings.Contains .HasPrefix .HasSuffix .Index .ToUpper .ToLower .EqualFold .TrimSpace .Trim .TrimPrefix .TrimSuffix
		.ReplaceAll strings.Compare .RuneCountInString .Itoa .Abs .Floor .Ceil .Round .Trunc .Sqrt .Pow
		.Before .After ).Equal ).Compare .IsZero .Year .Month .Day .Hour .Minute .Second .Weekday .YearDay .Unix .Add .AddDate
		.Sub .UTC bytes.Equal slices.Contains
		.Sprintf .FormatInt .Format .TrimLeft .TrimRight .Cut .ContainsFunc .ContainsAny .Truncate time.Date .Clock .In`) {
		if !strings.Contains(all, name+"(") {
			t.Errorf("no query calls %s", name)
		}
	}
}
