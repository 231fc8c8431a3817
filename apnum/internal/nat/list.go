package nat

import "sort"

// A List is positive numbers laid end to end, so that any count of them takes
// two arrays. Results with one entry for each number are laid out the same way.
type List struct {
	Limbs Nat
	Ends  Nat // limb i says where number i ends
}

// A sublist is the numbers of a list from lo to hi−1.
type sublist struct {
	List
	lo, hi int64
	start  int64 // the place of Limbs in the whole list
}

func (l List) whole() sublist { return sublist{List: l, hi: l.Ends.Len()} }

// halves splits two or more numbers where that best balances their limbs.
func (l sublist) halves() [2]sublist {
	end := func(i int) int64 { return int64(l.Ends.Limb(int64(i))) - l.start }
	count := int64(1 + sort.Search(int(l.hi-l.lo-2), func(i int) bool { return end(i)+end(i+1) >= l.Limbs.Len() }))
	limbs := end(int(count - 1))
	return [2]sublist{
		{List{l.Limbs.Low(limbs), l.Ends.Low(count)}, l.lo, l.lo + count, l.start},
		{List{l.Limbs.High(limbs), l.Ends.High(count)}, l.lo + count, l.hi, l.start + limbs},
	}
}

// loaded returns l on the heap if it is short, which saves a read for each number.
func (l sublist) loaded() sublist {
	const longest = 1 << 12
	if l.Limbs.Len() <= longest {
		l.Limbs, l.Ends = FromWords(l.Limbs.Words()), FromWords(l.Ends.Words())
	}
	return l
}
