/* Sends structs as they lie in memory, and checks the answers. Usage: client PORT */
#include <arpa/inet.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

struct reading {
  uint8_t kind;
  uint32_t id;
  char name[10];
  double value;
  int16_t samples[3];
};

static void require(int holds, const char *what) {
  if (holds) return;
  fprintf(stderr, "failed: %s\n", what);
  exit(1);
}

int main(int argc, char **argv) {
  require(argc == 2, "give a port");
  struct sockaddr_in server = {.sin_family = AF_INET, .sin_port = htons(atoi(argv[1]))};
  server.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  int peer = socket(AF_INET, SOCK_STREAM, 0);
  require(connect(peer, (struct sockaddr *)&server, sizeof server) == 0, "connect");

  for (int i = 0; i < 100; i++) {
    struct reading sent = {i, 4000000000u + i, "probe", i / 8.0, {-i, 0, i}}, answer;
    require(send(peer, &sent, sizeof sent, 0) == sizeof sent, "send");
    require(recv(peer, &answer, sizeof answer, MSG_WAITALL) == sizeof answer, "receive");
    require(answer.kind == sent.kind && answer.id == sent.id && answer.value == 2 * sent.value, "the numbers");
    require(strcmp(answer.name, "PROBE") == 0, "the name");
    require(memcmp(answer.samples, sent.samples, sizeof sent.samples) == 0, "the samples");
  }
  puts("C: 100 records each way");
}
