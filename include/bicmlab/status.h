/* How libbicmlab reports failure. The library never prints or exits. */
#ifndef BICMLAB_STATUS_H
#define BICMLAB_STATUS_H

#define BL_API __attribute__((visibility("default")))

/* Later releases may add values: treat any but BL_OK as a failure. */
typedef enum {
    BL_OK = 0,
    BL_FAILED = 1,     /* the system failed us: memory, disk, a missing program */
    BL_BAD_INPUT = 2,  /* a setting or a file is wrong */
    BL_INTERRUPTED = 3 /* the caller asked a run to stop */
} bl_status;

/* One line that names the bad value and the cause. Set only when a call fails. */
typedef struct {
    char message[1024];
} bl_error;

#endif
