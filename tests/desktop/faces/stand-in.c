// Stands in for pam_howdy (-DHOWDY) and pam_gaze, with their texts, threads and results.
// The camera is /opt/test/device.sh, and Howdy's virtual keyboard is a FIFO.
#define _GNU_SOURCE
#include <fcntl.h>
#include <locale.h>
#include <pthread.h>
#include <security/pam_ext.h>
#include <security/pam_modules.h>
#include <signal.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum outcome { MATCH, NO_MATCH, TYPED };

static pthread_t asker;
static _Atomic bool answered;
static const char *answer;

static bool has_line(const char *path, const char *wanted) {
  char line[200];
  bool found = false;
  FILE *file = fopen(path, "r");
  while (file && fgets(line, sizeof line, file)) found |= strncmp(line, wanted, strlen(wanted)) == 0;
  if (file) fclose(file);
  return found;
}

// Until the test gives a verdict, or the prompt beside the camera is answered.
static enum outcome scan(void) {
  char *arguments[] = {"/opt/test/device.sh", NULL};
  posix_spawn_file_actions_t apart;
  posix_spawn_file_actions_init(&apart);
  for (int fd = 0; fd < 3; fd++) posix_spawn_file_actions_addopen(&apart, fd, "/dev/null", O_RDWR, 0);
  pid_t camera;
  int status;
  if (posix_spawn(&camera, arguments[0], &apart, NULL, arguments, environ)) return NO_MATCH;
  while (waitpid(camera, &status, WNOHANG) == 0) {
    if (answered) {
      kill(camera, SIGTERM);
      waitpid(camera, NULL, 0);
      return TYPED;
    }
    usleep(5000);
  }
  return status == 0 ? MATCH : NO_MATCH;
}

static void withdraw_prompt(void) {
  pthread_cancel(asker);
  pthread_join(asker, NULL);
}

#ifdef HOWDY
#define CONFIG "/etc/howdy/config.ini"

static void *ask(void *pam) {
  pam_get_authtok(pam, PAM_AUTHTOK, &answer, NULL);
  answered = true;
  return NULL;
}

// Once, and five times more at 100 ms while the prompt stays open.
static void press_enter(pam_handle_t *pam) {
  int keyboard = open("/dev/shm/uinput", O_WRONLY | O_NONBLOCK);
  if (keyboard < 0) {
    pam_error(pam, "Insufficient permissions to send Enter press, waiting for user to press it instead");
    return;
  }
  int retries = 0;
  for (write(keyboard, "\n", 1); retries < 5 && (usleep(100000), !answered); retries++) write(keyboard, "\n", 1);
  if (retries == 5) pam_error(pam, "Failed to send Enter press, waiting for user to press it instead");
  close(keyboard);
}

int pam_sm_authenticate(pam_handle_t *pam, int flags, int count, const char **options) {
  const char *user;
  pam_get_user(pam, &user, NULL);
  bool asks = !has_line(CONFIG, "workaround = off");
  setlocale(LC_ALL, "");
  if (!has_line(CONFIG, "detection_notice = false")) pam_info(pam, "Attempting facial authentication");
  if (asks) pthread_create(&asker, NULL, ask, pam);

  if (scan() != MATCH) {
    if (asks) pthread_join(asker, NULL);
    if (answer) return PAM_IGNORE;
    pam_error(pam, "Failure, timeout reached");
    return PAM_AUTH_ERR;
  }
  if (has_line(CONFIG, "workaround = native")) withdraw_prompt();
  else if (asks) {
    press_enter(pam);
    pthread_join(asker, NULL);
  }
  if (has_line(CONFIG, "no_confirmation = false")) pam_info(pam, "Identified face as %s", user);
  return PAM_SUCCESS;
}

#else
static void *ask(void *pam) {
  pam_prompt(pam, PAM_PROMPT_ECHO_OFF, (char **)&answer, "Password: ");
  answered = true;
  return NULL;
}

int pam_sm_authenticate(pam_handle_t *pam, int flags, int count, const char **options) {
  bool simultaneous = count > 0 && strcmp(options[0], "simultaneous") == 0;
  pam_info(pam, "Please look at the camera or enter password");
  if (simultaneous) pthread_create(&asker, NULL, ask, pam);

  bool matched = scan() == MATCH;
  if (!matched && !simultaneous) {
    pam_info(pam, "Face not recognized. Enter your password.");
    return PAM_AUTH_ERR;
  }
  if (matched && !has_line("/etc/gaze/config.toml", "require_confirmation = true")) {
    if (simultaneous) withdraw_prompt();
    pam_info(pam, "Face Verified.");
    return PAM_SUCCESS;
  }
  if (!simultaneous) {
    pthread_create(&asker, NULL, ask, pam);
    usleep(150000);
  }
  if (matched) pam_info(pam, "Face Verified. Press Enter to confirm.");
  pthread_join(asker, NULL);
  if (!answer) return PAM_AUTH_ERR;
  if (matched && !*answer) return PAM_SUCCESS;
  pam_set_item(pam, PAM_AUTHTOK, answer);
  return PAM_AUTHINFO_UNAVAIL;
}
#endif
