/* Posts as an ESP32 gateway does, through mbedTLS. Usage: gateway PORT REQUEST [AUTHORITY_PEM NAME] */
#include <stdio.h>
#include <string.h>

#include <mbedtls/ctr_drbg.h>
#include <mbedtls/entropy.h>
#include <mbedtls/net_sockets.h>
#include <mbedtls/ssl.h>

#define TRY(call) if ((result = (call)) < 0) return printf("%s: -0x%04x\n", #call, -result), 1

static mbedtls_entropy_context entropy;
static mbedtls_ctr_drbg_context chance;
static mbedtls_x509_crt authority;
static mbedtls_ssl_config config;
static mbedtls_ssl_context tls;
static mbedtls_net_context server;

int main(int count, char **arguments) {
  int result, checks = count > 3;
  unsigned char answer[4096];
  mbedtls_entropy_init(&entropy);
  mbedtls_ctr_drbg_init(&chance);
  TRY(mbedtls_ctr_drbg_seed(&chance, mbedtls_entropy_func, &entropy, NULL, 0));
  TRY(mbedtls_ssl_config_defaults(&config, MBEDTLS_SSL_IS_CLIENT, MBEDTLS_SSL_TRANSPORT_STREAM, 0));
  mbedtls_ssl_conf_rng(&config, mbedtls_ctr_drbg_random, &chance);
  mbedtls_ssl_conf_authmode(&config, checks ? MBEDTLS_SSL_VERIFY_REQUIRED : MBEDTLS_SSL_VERIFY_NONE);
  if (checks) {
    TRY(mbedtls_x509_crt_parse(&authority, (unsigned char *)arguments[3], strlen(arguments[3]) + 1));
    mbedtls_ssl_conf_ca_chain(&config, &authority, NULL);
  }
  TRY(mbedtls_ssl_setup(&tls, &config));
  TRY(mbedtls_ssl_set_hostname(&tls, checks ? arguments[4] : NULL));
  TRY(mbedtls_net_connect(&server, "127.0.0.1", arguments[1], MBEDTLS_NET_PROTO_TCP));
  mbedtls_ssl_set_bio(&tls, &server, mbedtls_net_send, mbedtls_net_recv, NULL);
  TRY(mbedtls_ssl_handshake(&tls));
  TRY(mbedtls_ssl_write(&tls, (unsigned char *)arguments[2], strlen(arguments[2])));
  while ((result = mbedtls_ssl_read(&tls, answer, sizeof answer)) > 0) fwrite(answer, 1, result, stdout);
  return 0;
}
