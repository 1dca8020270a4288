#include "sample.h"
#include "secp256k1_ecdh.h"
#include "secp256k1_preallocated.h"
#include "secp256k1_schnorrsig.h"

/* The crate puts its version in every name, and leaves allocation to the caller. */
#define SECP(name) rustsecp256k1_v0_14_##name

typedef unsigned char Bytes[32];

static uint64_t ecdsa(const SECP(context) *context, const Bytes secret, const Bytes message) {
    SECP(pubkey) key;
    SECP(ecdsa_signature) signature;
    unsigned char compact[64];
    Bytes shared;
    REQUIRE(SECP(ec_pubkey_create)(context, &key, secret));
    REQUIRE(SECP(ecdsa_sign)(context, &signature, message, secret, NULL, NULL));
    REQUIRE(SECP(ecdsa_verify)(context, &signature, message, &key));
    REQUIRE(SECP(ecdsa_signature_serialize_compact)(context, compact, &signature));
    REQUIRE(SECP(ecdh)(context, shared, &key, message, NULL, NULL));
    return checksum(compact, sizeof compact) ^ checksum(shared, sizeof shared);
}

static uint64_t schnorr(const SECP(context) *context, const Bytes secret, const Bytes message) {
    SECP(keypair) pair;
    SECP(xonly_pubkey) key;
    unsigned char signature[64];
    REQUIRE(SECP(keypair_create)(context, &pair, secret));
    REQUIRE(SECP(keypair_xonly_pub)(context, &key, NULL, &pair));
    REQUIRE(SECP(schnorrsig_sign32)(context, signature, message, &pair, NULL));
    REQUIRE(SECP(schnorrsig_verify)(context, signature, message, sizeof(Bytes), &key));
    return checksum(signature, sizeof signature);
}

int main(void) {
    void *memory = malloc(SECP(context_preallocated_size)(SECP256K1_CONTEXT_NONE));
    SECP(context) *context = SECP(context_preallocated_create)(memory, SECP256K1_CONTEXT_NONE);
    uint64_t ecdsa_sum = 0, schnorr_sum = 0;
    for (int round = 0; round < 2000; round++) {
        Bytes secret, message;
        for (size_t i = 0; i < sizeof(Bytes); i++) {
            secret[i] = (unsigned char)sample_next();
            message[i] = (unsigned char)sample_next();
        }
        ecdsa_sum = ecdsa_sum * 31 + ecdsa(context, secret, message);
        schnorr_sum = schnorr_sum * 31 + schnorr(context, secret, message);
    }
    printf("ECDSA and ECDH: %lx\nSchnorr: %lx\n", ecdsa_sum, schnorr_sum);
    return 0;
}
