//! Answers each line of standard input under the configuration in its argument, for Callgrind to count.

fn main() {
    let toml = std::env::args().nth(1).expect("give a configuration");
    let querybox = querybox::Querybox::from_toml(&toml).unwrap();
    for request in std::io::stdin().lines() {
        let answer = counted_answer(&querybox, &request.unwrap());
        assert!(!answer.is_error, "{}", answer.json);
    }
}

#[inline(never)]
fn counted_answer(querybox: &querybox::Querybox, request: &str) -> querybox::Answer {
    querybox.answer(request)
}
