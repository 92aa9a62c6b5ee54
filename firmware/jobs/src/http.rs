//! The head of an HTTP/1.1 request, after RFC 9112. The sum is of the lengths of its parts.

use fsa::{Spanned, dfa};

macro_rules! parser {
    ($name:ident, $($option:tt)*) => {
        pub fn $name(input: &[u8]) -> u32 {
            #[dfa(prefix, $($option)*,
                r"(?<method>[!#-'*+\-.0-9A-Z^-z|~]+) (?<path>[!-~\x80-\xFF]+) HTTP/1\.(?<minor>[01])\r?\n" => (method, path, minor),
            )]
            fn request_line(s: &[u8]) -> Option<Spanned<(&[u8], &[u8], u8)>>;

            #[dfa(prefix, $($option)*,
                r"(?<name>[!#-'*+\-.0-9A-Z^-z|~]+):[ \t]*(?<value>(?:[!-~\x80-\xFF][\t -~\x80-\xFF]*)?)\r?\n" => Some((name, value)),
                r"\r?\n" => None,
            )]
            fn header(s: &[u8]) -> Option<Spanned<Option<(&[u8], &[u8])>>>;

            let head = || {
                let Spanned { value: (method, path, minor), span } = request_line(input)?;
                let (mut sum, mut rest) = (method.len() + path.len() + usize::from(minor), input.get(span.end..)?);
                while let Spanned { value: Some((name, value)), span } = header(rest)? {
                    (sum, rest) = (sum + name.len() + 3 * value.trim_ascii_end().len(), rest.get(span.end..)?);
                }
                Some(sum as u32)
            };
            head().unwrap_or(0)
        }
    };
}

parser!(for_size, optimize = size);
parser!(for_speed, optimize = speed);

pub fn by_httparse(input: &[u8]) -> u32 {
    let mut headers = [httparse::EMPTY_HEADER; 8];
    let mut request = httparse::Request::new(&mut headers);
    let mut head = || {
        request.parse(input).ok().filter(httparse::Status::is_complete)?;
        let line = request.method?.len() + request.path?.len() + usize::from(request.version?);
        Some(
            request
                .headers
                .iter()
                .fold(line, |sum, header| sum + header.name.len() + 3 * header.value.len())
                as u32,
        )
    };
    head().unwrap_or(0)
}
