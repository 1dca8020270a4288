#include "sample.h"
#include "uECC.h"

static int fill(uint8_t *bytes, unsigned size) {
    for (unsigned i = 0; i < size; i++) bytes[i] = (uint8_t)sample_next();
    return 1;
}

int main(void) {
    uECC_Curve curves[] = {uECC_secp192r1(), uECC_secp256r1(), uECC_secp256k1()};
    uECC_set_rng(fill);
    for (int index = 0; index < 3; index++) {
        uint64_t sum = 0;
        for (int round = 0; round < 70; round++) {
            uint8_t secret[32] = {0}, key[64] = {0}, hash[32], signature[64] = {0}, shared[32] = {0};
            fill(hash, sizeof hash);
            REQUIRE(uECC_make_key(key, secret, curves[index]));
            REQUIRE(uECC_sign(secret, hash, sizeof hash, signature, curves[index]));
            REQUIRE(uECC_verify(key, hash, sizeof hash, signature, curves[index]));
            REQUIRE(uECC_shared_secret(key, secret, shared, curves[index]));
            sum += checksum(signature, sizeof signature) ^ checksum(shared, sizeof shared);
        }
        printf("curve %d: %lx\n", index, sum);
    }
    return 0;
}
