//! `is_match!` and `switch!`.

use core::pin::pin;
use core::task::{Context, Poll, Waker};
use fsa::{is_match, switch};

fsa::pattern!(NUMBER = "(?<n>[0-9]+)");

#[test]
fn takes_any_text() {
    let owned = String::from("in 2031");
    assert!(is_match!(owned, r"\d{4}", search) && !is_match!(&owned, r"\d{4}"));
    assert!(is_match!(owned.to_uppercase().trim(), "IN", prefix,));
    assert!(is_match!(b"\xFF1", r"\xFF" + NUMBER!(), bytes) && is_match!(vec![b'a'], bytes, "a"));
    assert_eq!(["a", "1"].iter().filter(|word| is_match!(word, "[a-z]")).count(), 1);
}

#[test]
fn arms_belong_to_the_code_around_them() {
    fn steps(script: &str) -> Result<Vec<u8>, String> {
        let (mut all, mut comments) = (Vec::new(), 0);
        'lines: for (number, line) in script.lines().enumerate() {
            all.push(switch!(line,
                "#.*" => { comments += 1; continue }
                "stop" => break,
                "skip" => continue 'lines,
                "count" => comments,
                "move " + NUMBER!() => n,
                "hex (?<digits>.+)" => u8::from_str_radix(digits, 16).map_err(|error| error.to_string())?,
                "(?<all>.+)!" => switch!(all, "a+" => 1, _ => 2),
                rest @ _ => return Err(format!("{number}: {rest}")),
            ));
        }
        Ok(all)
    }

    assert_eq!(
        steps("# a\nmove 7\nskip\ncount\nhex f\naa!\nb!\nstop\n?"),
        Ok(vec![7, 1, 15, 1, 2])
    );
    assert_eq!(steps("move 1\nmove 256"), Err("1: move 256".to_owned()));
    assert_eq!(steps("hex z"), Err("invalid digit found in string".to_owned()));
}

#[test]
fn an_arm_may_await_borrow_and_move() {
    async fn value(line: &str, fallback: String) -> (&str, String) {
        switch!(line, search, "=(?<value>[a-z]+)" => (core::future::ready(value).await, fallback), _ => ("", fallback))
    }
    fn is_send<T: Send>(future: T) -> T {
        future
    }

    let polled =
        pin!(is_send(value("k=v;", "own".into()))).poll(&mut Context::from_waker(Waker::noop()));
    assert_eq!(polled, Poll::Ready(("v", "own".to_owned())));
}

#[test]
fn with_options_conditions_and_lists() {
    let kind = |line: &[u8]| -> Vec<u8> {
        switch!(line, bytes, each, search,
            #[cfg(any())] "b" => unknown,
            all @ "[0-9]+".separated_by(",", 2..) => all,
            "a" => vec![0],
            _ => vec![],
        )
    };
    assert_eq!([kind(b"ab 1,2"), kind(b"ab 1"), kind(b"b")], [vec![1, 2], vec![0], vec![]]);
}
