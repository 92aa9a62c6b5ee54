//! A call of the runtime's driver, with a closure for an attempt and one for the plain engine.

use super::strategy::{self, Site};
use super::{Constants, number, program, select, variable};
use fsa_compiler::{Attempt, Call, Pipeline};
use proc_macro2::TokenStream;

/// A `Result<Found, Miss>`, which also fills in the tags if the pipeline has any.
pub(super) fn find(pipeline: &Pipeline, site: &Site, constants: &mut Constants) -> TokenStream {
    let (Site { bytes, from, scratch, tags, .. }, runtime) = (site, constants.runtime.clone());
    let (driver, words) =
        (constants.engine("Pipeline", &pipeline.tables), constants.scratch_words.clone());
    let attempt = match &pipeline.attempt {
        Some(Attempt { code: Some(code), leading, .. }) => {
            program::attempt(code, *leading, &runtime)
        }
        Some(Attempt { code: None, leading, .. }) => {
            let leading = leading.0;
            code!(__fsa_machine.interpret(__fsa_start, #runtime::Memo(#leading), __fsa_places))
        }
        None => code!(#runtime::Tried::Overspent),
    };
    let plain = match &pipeline.plain {
        Some(call) => plain(pipeline, call, site, constants),
        None => code!(::core::result::Result::Err(#runtime::Miss(0))),
    };
    let has_frames = pipeline.attempt.as_ref().is_some_and(|attempt| attempt.has_frames);
    let frames = if has_frames { code!({ #runtime::Backtracker::FRAMES }) } else { code!(0) };
    let places = if pipeline.tags > 0 { code!(&mut #tags.0) } else { code!(&mut []) };
    code!(#driver.find::<#frames, #words>(
        #bytes,
        #from,
        #scratch,
        #places,
        #[inline(always)] |__fsa_machine, __fsa_start, __fsa_places| #attempt,
        #[inline(always)] |__fsa_resume, #scratch, __fsa_places| #plain,
    ))
}

fn plain(pipeline: &Pipeline, call: &Call, site: &Site, constants: &mut Constants) -> TokenStream {
    let (Site { bytes, scratch, .. }, runtime) = (site, constants.runtime.clone());
    let method = constants.method(call);
    let find = code!(#method(#bytes, __fsa_resume, #scratch));
    if pipeline.attempt.is_none() {
        return find;
    } else if pipeline.tags == 0 {
        return code!(#runtime::seldom(move || #find));
    }
    // The attempts' tags stay in registers if no call is lent them.
    let (own, found, count) =
        (Site { tags: variable("own"), ..site.clone() }, variable("found"), pipeline.tags);
    let of_arm = |(arm, extractor): (usize, &Option<_>)| {
        let (key, own_tags) = (number(arm), &own.tags);
        let Some(extractor) = extractor else { return (code!(#key), code!({})) };
        let extract =
            strategy::extract(extractor, &own, &code!(#found.start), &code!(#found.end), constants);
        let declaration = strategy::declare_tags(&own, extractor.tags, constants);
        (
            code!(#key),
            code!({ #declaration let _ = #extract; #own_tags.copy_to(&mut __fsa_all.0); }),
        )
    };
    let extract =
        select(code!(#found.arm.0), pipeline.extractors.iter().enumerate().map(of_arm).collect());
    code!({
        let (__fsa_outcome, __fsa_all) = #runtime::seldom(move || {
            let (__fsa_outcome, mut __fsa_all) = (#find, #runtime::Tags::<#count>::unset());
            if let ::core::result::Result::Ok(#found) = __fsa_outcome { #extract }
            (__fsa_outcome, __fsa_all)
        });
        __fsa_all.copy_to(__fsa_places);
        __fsa_outcome
    })
}
