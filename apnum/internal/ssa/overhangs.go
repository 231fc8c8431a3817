package ssa

// Rows are recomposed independently, so each ends with an overhang that belongs
// at the start of the next. A carry out of that row joins its own overhang, which
// keeps the whole linear however long the runs of ones. The last wraps around.

import "github.com/bigspill/bigspill/storage"

// addOverhangs completes z and reduces it fully.
func (p *product) addOverhangs(z storage.Span) {
	low, rowWords := z.Slice(0, p.Words()), int64(p.columns()*p.piece)
	overhang := p.overhangs.at(0)
	p.unscale(overhang)
	for r := int64(1); r < int64(p.rows()); r++ {
		carry := p.addOverhang(low.Slice(r*rowWords, (r+1)*rowWords), overhang)
		overhang = p.overhangs.at(int(r))
		p.unscale(overhang)
		addSmall(overhang, carry)
	}
	p.wrap(overhang)
	carry, top := p.addOverhang(low, overhang), int64(0)

	if p.modulus == Mersenne {
		// Going up by one and down again turns β^N - 1 into 0, and changes nothing else.
		p.addCarry(low, p.addCarry(low, carry))
		p.addCarry(low, p.addCarry(low, 1)-1)
	} else if carry < 0 || p.addCarry(low, -carry) < 0 {
		top = p.addCarry(low, 1)
	}
	p.check(z.Write([]uint64{uint64(top)}, p.Words()))
}

// addOverhang adds an overhang to z and returns the signed carry.
func (p *product) addOverhang(z storage.Span, overhang []uint64) int64 {
	start := z.Slice(0, int64(len(overhang)))
	words := p.open(start, p.staging[0], true)
	carry := addSigned(words, overhang)
	p.save(start, words)
	return p.addCarry(z.Slice(start.Len(), z.Len()), carry)
}

// addCarry adds a signed carry to z and returns the one out of it.
func (p *product) addCarry(z storage.Span, carry int64) int64 {
	for carry != 0 && z.Len() > 0 && p.ctx.Err() == nil {
		start := z.Slice(0, min(z.Len(), int64(len(p.staging[0]))))
		words := p.open(start, p.staging[0], true)
		carry = addSmall(words, carry)
		p.save(start, words)
		z = z.Slice(start.Len(), z.Len())
	}
	return carry
}
