unsafe extern "C" {
    safe fn diagonal(width: f64, height: f64) -> f64;
    safe fn calls_so_far() -> i32;
}

fn main() {
    println!("{} after {} call", diagonal(3.0, 4.0), calls_so_far());
}
