//! Matchers that are large, and inside the documented limits.

use fsa::dfa;

#[test]
fn five_hundred_bound_groups() {
    macro_rules! fields {
        ($($name:ident)*) => {
            #[dfa("" $(+ ($name @ "[^,]*") + ",")* => [$($name),*])]
            fn numbers(s: &str) -> Option<[u16; 500]>;
        };
    }
    fields!(
        bb bc bd be bg bh bi bj bk bl bm bn bo bp bq br bs bt bu bv bw bx by bz ba
        cb cc cd ce cg ch ci cj ck cl cm cn co cp cq cr cs ct cu cv cw cx cy cz ca
        db dc dd de dg dh di dj dk dl dm dn df dp dq dr ds dt du dv dw dx dy dz da
        gb gc gd ge gg gh gi gj gk gl gm gn go gp gq gr gs gt gu gv gw gx gy gz ga
        hb hc hd he hg hh hi hj hk hl hm hn ho hp hq hr hs ht hu hv hw hx hy hz ha
        jb jc jd je jg jh ji jj jk jl jm jn jo jp jq jr js jt ju jv jw jx jy jz ja
        kb kc kd ke kg kh ki kj kk kl km kn ko kp kq kr ks kt ku kv kw kx ky kz ka
        mb mc md me mg mh mi mj mk ml mm mn mo mp mq mr ms mt mu mv mw mx my mz ma
        nb nc nd ne ng nh ni nj nk nl nm nn no np nq nr ns nt nu nv nw nx ny nz na
        pb pc pd pe pg ph pi pj pk pl pm pn po pp pq pr ps pt pu pv pw px py pz pa
        qb qc qd qe qg qh qi qj qk ql qm qn qo qp qq qr qs qt qu qv qw qx qy qz qa
        rb rc rd re rg rh ri rj rk rl rm rn ro rp rq rr rs rt ru rv rw rx ry rz ra
        sb sc sd se sg sh si sj sk sl sm sn so sp sq sr ss st su sv sw sx sy sz sa
        tb tc td te tg th ti tj tk tl tm tn to tp tq tr ts tt tu tv tw tx ty tz ta
        ub uc ud ue ug uh ui uj uk ul um un uo up uq ur us ut uu uv uw ux uy uz ua
        vb vc vd ve vg vh vi vj vk vl vm vn vo vp vq vr vs vt vu vv vw vx vy vz va
        wb wc wd we wg wh wi wj wk wl wm wn wo wp wq wr ws wt wu wv ww wx wy wz wa
        xb xc xd xe xg xh xi xj xk xl xm xn xo xp xq xr xs xt xu xv xw xx xy xz xa
        yb yc yd ye yg yh yi yj yk yl ym yn yo yp yq yr ys yt yu yv yw yx yy yz ya
        zb zc zd ze zg zh zi zj zk zl zm zn zo zp zq zr zs zt zu zv zw zx zy zz za
    );
    let line = String::from_iter((0..500).map(|number| format!("{number},")));
    assert_eq!(numbers(&line), Some(std::array::from_fn(|number| number as u16)));
    assert_eq!(numbers(&line.replace("499", "x")), None);
}

#[test]
fn transducers_of_many_words_and_passes() {
    macro_rules! both {
        ($first:literal $becomes:literal $($from:literal $to:literal)*) => {
            #[dfa(($first.to($becomes) $(| $from.to($to))*).everywhere())]
            fn at_once(s: &str) -> String;
            #[dfa($first.to($becomes).everywhere() $(.then($from.to($to).everywhere()))*)]
            fn in_turn(s: &str) -> String;
            const PAIRS: &[(&str, &str)] = &[($first, $becomes), $(($from, $to)),*];
        };
    }
    both!(
        "colour" "color" "flavour" "flavor" "honour" "honor" "labour" "labor" "centre" "center"
        "metre" "meter" "theatre" "theater" "litre" "liter" "defence" "defense" "licence" "license"
        "analyse" "analyze" "grey" "gray" "tyre" "tire" "cheque" "check" "plough" "plow" "mould" "mold"
    );
    for (one, other) in PAIRS.iter().flat_map(|one| PAIRS.iter().map(move |other| (one.0, other.0)))
    {
        let text = format!("{one} {}{other}, {}", &one[..3], &other[..other.len() - 1]);
        let expected = PAIRS.iter().fold(text.clone(), |text, (from, to)| text.replace(from, to));
        assert_eq!([at_once(&text), in_turn(&text)], [expected.clone(), expected]);
    }
}
