//! A call of the runtime's driver, with a closure for an attempt and one for the plain engine.

use super::strategy::{self, Site};
use super::{Constants, number, program};
use fsa_compiler::{Attempt, Call, Pipeline};
use proc_macro2::TokenStream;

/// A `Result<Found, Miss>`, which also fills in the tags if the pipeline has any.
pub(super) fn find(pipeline: &Pipeline, site: &Site, constants: &mut Constants) -> TokenStream {
    let (Site { bytes, from, scratch, tags, .. }, runtime) = (site, constants.runtime.clone());
    let (driver, words) =
        (constants.engine("Pipeline", &pipeline.tables), constants.scratch_words.clone());
    let (recall, asked) = (
        constants.recall_bytes.clone(),
        pipeline.attempt.as_ref().and_then(|attempt| attempt.looks.as_ref()),
    );
    let (looks, depth) = (
        asked.map(|looks| constants.engine("Looks", &looks.0.tables)),
        number(asked.map_or(0, |looks| looks.1)),
    );
    let plain = match &pipeline.plain {
        Some(call) => plain(pipeline, call, site, constants),
        None => code!(::core::result::Result::Err(#runtime::Miss(0))),
    };
    let places = if pipeline.tags > 0 { code!(&mut #tags.0) } else { code!(&mut []) };
    let leading = pipeline.attempt.as_ref().map_or(0, |attempt| attempt.leading.0);
    let asked = looks.as_ref().map_or_else(|| code!(None), |looks| code!(Some(#looks)));
    let (leading, asked) = (code!(#runtime::Memo(#leading)), code!(::core::option::Option::#asked));
    if pipeline.is_shared {
        let plain = code!(|#bytes, __fsa_resume, #scratch, __fsa_places| #plain);
        return code!(#driver.find_shared::<#words, #recall, #depth>(#bytes, #from, #scratch, #places, (#leading, #asked), #plain));
    }
    let attempt = match &pipeline.attempt {
        Some(Attempt { code: Some(code), leading, .. }) => {
            program::attempt(code, *leading, &code!(ask::<#depth>), looks.as_ref(), &runtime)
        }
        Some(Attempt { code: None, .. }) => {
            code!(__fsa_machine.interpret::<#depth>(__fsa_start, #leading, __fsa_places, #asked))
        }
        None => code!(#runtime::Tried::Overspent),
    };
    let has_frames = pipeline.attempt.as_ref().is_some_and(|attempt| attempt.has_frames);
    let frames = if has_frames { code!({ #runtime::Backtracker::FRAMES }) } else { code!(0) };
    code!(#driver.find::<#frames, #words, #recall>(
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
    if pipeline.attempt.is_none() || (pipeline.is_shared && pipeline.tags == 0) {
        return find;
    } else if pipeline.tags == 0 {
        return code!(#runtime::seldom(move || #find));
    }
    // The attempts' tags stay in registers if no call is lent them.
    let count = pipeline.tags;
    let extract =
        strategy::extract_by_arm(&pipeline.extractors, site, &code!(&mut __fsa_all.0), constants);
    code!({
        let (__fsa_outcome, __fsa_all) = #runtime::seldom(move || {
            let (__fsa_outcome, mut __fsa_all) = (#find, #runtime::Tags::<#count>::unset());
            #extract
            (__fsa_outcome, __fsa_all)
        });
        __fsa_all.copy_to(__fsa_places);
        __fsa_outcome
    })
}
