//! `separated_by`, and what a bound list converts to.

use core::ops::Range;
use fsa::{ErrorKind, Items, Spanned, Step, dfa};

fn fault<T>(result: Result<T, fsa::Error>) -> Option<(ErrorKind, Range<usize>)> {
    result.err().map(|error| (error.kind(), error.span()))
}

#[test]
fn on_a_type() {
    #[dfa("seeds: " + (seeds @ "[0-9]+".separated_by(" +", 1..)))]
    #[derive(Debug, PartialEq)]
    struct Almanac {
        seeds: Vec<u64>,
    }

    #[dfa(r"(\d+)-(\d+)")]
    #[derive(Debug, PartialEq)]
    struct Pair(u8, u8);

    #[dfa(r"(\d+)-(\d+)".separated_by(", ?", 0..))]
    #[derive(Debug, PartialEq)]
    struct Pairs(Vec<Pair>);

    assert_eq!("seeds: 79  14 5".parse(), Ok(Almanac { seeds: vec![79, 14, 5] }));
    assert_eq!("1-2, 3-4,5-6".parse(), Ok(Pairs(vec![Pair(1, 2), Pair(3, 4), Pair(5, 6)])));
    assert_eq!("".parse(), Ok(Pairs(vec![])));
    assert_eq!(fault("1-2,3-400".parse::<Pairs>()), Some((ErrorKind::Conversion, 4..9)));
    assert_eq!(fault("seeds: 1 ".parse::<Almanac>()), Some((ErrorKind::UnexpectedEnd, 9..9)));
}

#[test]
fn each_container() {
    macro_rules! numbers {
        ($name:ident: $list:ty) => {
            #[dfa("=" + (all @ "[0-9]+".separated_by(",", 0..)) => all)]
            fn $name(s: &str) -> Result<$list, fsa::Error>;
        };
    }
    numbers!(vector: Vec<u8>);
    numbers!(array: [u8; 2]);
    numbers!(bounded: heapless::Vec<u8, 2>);
    numbers!(lazy: Items<'_, Spanned<u8>>);
    numbers!(text: &str);

    assert_eq!(vector("=1,2,30"), Ok(vec![1, 2, 30]));
    assert_eq!((array("=1,20"), &bounded("=7").unwrap()[..]), (Ok([1, 20]), &[7][..]));
    assert_eq!(fault(array("=1,2,30")), Some((ErrorKind::Full, 5..7)));
    assert_eq!(fault(bounded("=1,2,30")), Some((ErrorKind::Full, 5..7)));
    assert_eq!(fault(array("=1")), Some((ErrorKind::Conversion, 1..2)));
    assert_eq!(fault(vector("=1,256,3")), Some((ErrorKind::Conversion, 3..6)));
    let items = lazy("=1,256,3").unwrap();
    assert!(
        items
            .clone()
            .flatten()
            .eq([Spanned { value: 1, span: 1..2 }, Spanned { value: 3, span: 7..8 }])
    );
    assert_eq!((items.count(), lazy("=").unwrap().count(), text("=1,2")), (3, 0, Ok("1,2")));
}

#[test]
fn in_other_places() {
    #[dfa("[0-9]+".separated_by(" ", 1..).separated_by("\n", 1..))]
    fn matrix(s: &str) -> Option<Vec<Vec<u8>>>;
    #[dfa((name @ "[a-z]+") + (r"\(" + (all @ "[a-z]+".separated_by(", ", 1..=2)) + r"\)").repeat(..=1))]
    fn call(s: &str) -> Option<(&str, Option<Vec<&str>>)>;
    #[dfa(search, words @ "[a-z]+".separated_by("-", 2..) => words)]
    fn compounds(s: &str) -> impl Iterator<Item = Vec<&str>>;
    #[dfa(all @ "[0-9]+".separated_by(r"\+", 1..) => all.collect::<Result<Vec<u32>, _>>()?.iter().sum())]
    fn sum(s: &[u8]) -> Result<u32, fsa::Error>;
    #[dfa(all @ "[a-z]+".separated_by(",", 1..) => format!("<{all}>"))]
    fn shown(s: &str) -> Option<String>;

    assert_eq!(matrix("1 2\n30"), Some(vec![vec![1, 2], vec![30]]));
    assert_eq!(
        (call("f(a, bc)"), call("g")),
        (Some(("f", Some(vec!["a", "bc"]))), Some(("g", None)))
    );
    assert_eq!(call("f(a, b, c)"), None);
    assert!(compounds("a b-c d-e-f").eq([vec!["b", "c"], vec!["d", "e", "f"]]));
    assert_eq!((sum(b"1+20"), shown("a,b")), (Ok(21), Some("<a,b>".to_owned())));
}

#[test]
fn in_streams() {
    #[dfa(frames, resync_after = "\n", output = [u8; 3], "V" + (all @ "[0-9]{1,3}".separated_by(",", 3)) + "\n" => all)]
    struct Framed;
    #[dfa(search, output = Items<'_, u8>, buffer = 12, "<" + (all @ "[0-9]+".separated_by(" +", 0..)) + ">" => all)]
    struct Searching;

    let mut framed = Framed::new();
    assert_eq!(framed.feed(b"noise\nV1,20,3\n").1, Step::Match(Ok([1, 20, 3])));
    assert!(
        matches!(framed.feed(b"V1,300,3\n").1, Step::Match(Err(error)) if error.span() == (3..6))
    );
    let mut searching = Searching::new();
    let Step::Match(Ok(items)) = searching.feed(b"x<4  5>").1 else { panic!() };
    assert!(items.eq([Ok(4), Ok(5)]));
}

/// Every way to cut `text`, by trying them all.
fn cuttings<'a>(text: &'a str, item: &regex::Regex, separator: &regex::Regex) -> Vec<Vec<&'a str>> {
    let mut all = Vec::from_iter(item.is_match(text).then(|| vec![text]));
    for end in (0..=text.len()).filter(|&end| item.is_match(&text[..end])) {
        for next in (end.max(1)..=text.len()).filter(|&next| separator.is_match(&text[end..next])) {
            let rests = cuttings(&text[next..], item, separator);
            all.extend(rests.into_iter().map(|rest| [vec![&text[..end]], rest].concat()));
        }
    }
    all
}

#[test]
fn every_short_text_has_its_one_cutting() {
    macro_rules! check {
        ($($item:literal $separator:literal),*) => {$({
            #[dfa($item.separated_by($separator, 1..))]
            fn quick(s: &str) -> Option<Vec<&str>>;
            #[dfa($item.separated_by($separator, 1..), optimize = size)]
            fn small(s: &str) -> Option<Vec<&str>>;
            #[dfa($item.separated_by($separator, 1..), engine = nfa)]
            fn by_nfa(s: &str) -> Option<Vec<&str>>;

            let [item, separator] = [$item, $separator].map(|own| regex::Regex::new(&format!("^(?:{own})$")).unwrap());
            let mut matched = 0;
            for number in 0..3_usize.pow(7) {
                let digits = core::iter::successors(Some(number), |rest| rest.checked_sub(1).map(|rest| rest / 3));
                let text = String::from_iter(digits.filter(|&rest| rest > 0).map(|rest| ['a', 'b', 'c'][rest % 3]));
                let mut all = cuttings(&text, &item, &separator);
                assert!(all.len() <= 1, "{text} has {all:?}");
                matched += all.len();
                assert_eq!([quick(&text), small(&text), by_nfa(&text)].to_vec(), vec![all.pop(); 3], "{text} by {item}");
            }
            assert!(matched > 5, "{item} has only {matched} lists");
        })*};
    }
    // In the last two, neither the longest item nor the next symbol tells where to cut.
    check!("[ab]*" "c", "a+" "[bc]+", "ab*" "", "[ab]c?" "", "[ab]c" "b{1,2}", "a|ab" "bc|cc", "a|ab|bb" "");
}
