/* A family turns a few parameters into a constellation. A new one is a file that defines a
 * bl_family, and a row in study/settings/families.c. */
#ifndef BL_OPTIMIZER_FAMILY_H
#define BL_OPTIMIZER_FAMILY_H

#include "core/rng.h"
#include "theory/rates.h"

typedef struct bl_family bl_family;

/* What the user asks of a family. Messages about a field begin with its setting's name. */
typedef struct {
    const bl_family *family;
    const char *name;
    uint64_t size; /* 0 if it follows from the rest */
    const bl_constellation *start;
    const char *rings, *ratios;
    bool phases;
} bl_family_options;

/* One member of a family. */
typedef struct {
    double *x;    /* the parameters */
    size_t *site; /* by label, for a family that moves labels among its sites */
} bl_design;

/* A family at one size. */
typedef struct {
    const bl_family *family;
    size_t bits, size; /* of the points that `place` makes */
    bool is_axis;      /* they lie on a line, and serve as both I and Q */
    bool is_mirrored;  /* see bl_points */
    size_t parameters;
    /* The first `lengths` parameters scale with the points. Each `per_radius` of them (1 or 2) are
     * a vector as long as some point's distance from the origin. */
    size_t lengths, per_radius;
    bool moves_labels;             /* among sites */
    bool has_one_basin;            /* mutations have nothing to change */
    const bl_family *special_case; /* a simpler family whose optimum is a start, or NULL */
    bool is_special_case;          /* of the shape that was asked for */
    size_t starts; /* the structured ones; the first is the baseline, the user's if given */
    const bl_constellation *start;
    const void *data; /* the family's own */
} bl_shape;

struct bl_family {
    bl_status (*set_up)(const bl_family_options *options, bl_arena *arena, bl_shape *shape,
                        bl_error *error);
    /* `sigma` is the noise on each axis, at unit mean power. */
    bl_status (*start)(const bl_shape *shape, size_t index, double sigma, bl_rng *rng,
                       bl_design design, bl_error *error);
    /* Points by label, at any scale. */
    void (*place)(const bl_shape *shape, bl_design design, double *i, double *q);
    /* From the gradient by the points to the gradient by the parameters, if there are any. */
    void (*pull_back)(const bl_shape *shape, bl_design design, const bl_gradient *by_point,
                      double *gradient);
    /* A step to another basin. `spacing` is the distance over which points feel each other. */
    void (*mutate)(const bl_shape *shape, double spacing, bl_rng *rng, bl_design design);
    /* The result in the family's own terms. NULL if there are only the points. */
    bl_status (*describe)(const bl_shape *shape, bl_design design, bl_arena *arena,
                          const char **text, bl_error *error);
    /* The inverse of place, for a family that has a special case. */
    void (*take_points)(const bl_shape *shape, const double *i, const double *q, bl_design design);
    bool has_rings; /* so it takes the options rings, ratios and phases */
};

extern const bl_family bl_family_nuc1d, bl_family_nuc2d, bl_family_free, bl_family_apsk,
    bl_family_labels;

bl_status bl_shape_create(const bl_family_options *options, bl_arena *arena, bl_shape *shape,
                          bl_error *error);

/* Makes the shape of its special case. */
bl_status bl_shape_simplify(const bl_shape *shape, bl_arena *arena, bl_shape *simpler,
                            bl_error *error);

/* Sets bits and size from the options, which must give between least_bits and most_bits. */
bl_status bl_shape_take_size(const bl_family_options *options, size_t least_bits, size_t most_bits,
                             bl_shape *shape, bl_error *error);

bl_status bl_design_create(const bl_shape *shape, bl_arena *arena, bl_design *design,
                           bl_error *error);
bl_status bl_design_constellation(const bl_shape *shape, bl_design design, bl_arena *arena,
                                  const bl_constellation **out, bl_error *error);
void bl_design_copy(const bl_shape *shape, bl_design from, bl_design to);

#endif
