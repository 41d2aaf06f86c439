//! An async test's future is no larger under `#[verified]`.

use mockgen::verified;

async fn job() {
    let buffer = [1u8; 200 * 1024];
    tokio::task::yield_now().await;
    std::hint::black_box(&buffer);
}

#[tokio::test]
async fn a_large_body_fits_the_stack() {
    job().await;
}

#[verified]
#[tokio::test]
async fn it_fits_under_verified_too() {
    job().await;
}
