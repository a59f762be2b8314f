/* Constellations, permutations and studies, as people and their programs save them. */
#include "tests/support.h"

#include <bicmlab/bicmlab.h>
#include <sys/stat.h>

static bl_status read_as(bl_symmetry symmetry, const char *path, const bl_constellation **points)
{
    const bl_catalogue *names = catalogue();
    return bl_catalogue_constellation(names, path, &(bl_points_options){.symmetry = symmetry},
                                      &arena, points, &error);
}

static void check_points(bl_symmetry symmetry, const char *path, const bl_constellation *expected,
                         const char *what)
{
    const bl_constellation *points;
    if (read_as(symmetry, path, &points) != BL_OK)
        FAIL("%s\n%s", error.message, what);
    if (!bl_constellation_equal(points, expected))
        FAIL("misread:\n%s", what);
}

static const char *write_utf16(const char *path, const char *text, bool is_big_endian,
                               bool is_marked)
{
    FILE *file = fopen(path, "wb");
    if (is_marked)
        fputs(is_big_endian ? "\xfe\xff" : "\xff\xfe", file);
    for (; *text; text++)
        fwrite((char[]){(char)(is_big_endian ? 0 : *text), (char)(is_big_endian ? *text : 0)}, 1, 2,
               file);
    fclose(file);
    return path;
}

TEST(every_form_gives_the_same_constellation)
{
    static const char *const forms[] = {
        "label,i,q\n00,0.5,1\n01,-1.5,0.25\n10,2,-0.75\n11,-1,-1\n",
        "LABEL;I;Q\r\n0;0,5;1\r\n1;-1,5;0,25\r\n10;2;-0,75\r\n11;-1;-1\r\n;;\r\n",
        "sep=;\nMy points, 4 of "
        "them;;\n\n\"Q\";\"Label\";\"I\"\n-1;3;-1\n1;0;0,5\n0,25;1;-1,5\n-0,75;2;2\n",
        "\"label\",\"i\",\"q\"\n\"00\",\"0,5\",1\n\"01\",\"-1,5\",\"0,25\"\n\"10\",2,\"-0,"
        "75\"\n\"11\",-1,-1\n",
        "Entw\xfcrfe \x96 4 Punkte\n1\t0,5\t1\n2\t\x96"
        "1,5\t0,25\n3\t2\t-0,75\n4\t-1\t-1\n",
        "\xef\xbb\xbf"
        "500 1000\r\u22121500\u00a0250\r2e3 \u2212 750\r-1000 -1000",
        "16 QAM, or not\n0.5,1\n\n-1.5,0.25\n2,-0.75\n-1,-1\n,\n",
        ",Real part,Imag part\n0,0.5,1\n1,-1.5,0.25\n2,2,-0.75\n3,-1,-1\n",
        "x =\n\n   1.0e+02 *\n\n   0.5000 + 1.0000i\n  -1.5000 + 0.2500i\n   2.0000 - 0.7500i\n  "
        "-1.0000 - 1.0000i\n",
        "% MATLAB\n[0.5+1i;\n-1.5+0.25i;\n2-0.75i;\n-1-1i];\n",
        "0.5+1i,-1.5+0.25i,2-0.75i,-1-1i\n",
        " (5.0e-01+1.0e+00j)\n (-1.5e+00+2.5e-01j)\n (2.0e+00-7.5e-01j)\n (-1.0e+00+-1.0e+00j)\n",
        "w0 0.5+j1\nw1 \u20131.5 + j0.25\nw2 2\u2212j0.75\nw3 \u22121\u2212j\n",
        "0,5+1,0i\n-1,5+0,25i\n2,0-0,75i\n-1,0-1,0i\n",
        "index,bits,i,q\n1,0b11,-1,-1\n2,0b10,2,-0.75\n3,0b01,-1.5,0.25 # note\n4,0b00,0.5,1\n",
        "0.000e+00 5.0e-01 1.0e+00\n1.000e+00 -1.5e+00 2.5e-01\n2.000e+00 2e0 -7.5e-01\n3.000e+00 "
        "-1 -1\n",
        "label,i,note,q\n0,0.5,\"first, of 4\",1\n1,-1.5,,0.25\n2,2,third,-0.75\n3,-1,x,-1\n",
        "(0.5, 1)\n(-1.5, 0.25)\n(2, -0.75)\n(-1, -1)\n",
    };
    const bl_constellation *expected;
    OK(bl_constellation_create((double[]){0.5, -1.5, 2, -1}, (double[]){1, 0.25, -0.75, -1}, 4,
                               &arena, &expected, &error));
    for (size_t f = 0; f < BL_COUNT(forms); f++)
        check_points(BL_SYMMETRY_AUTO, write_file("p.csv", forms[f]), expected, forms[f]);
    for (size_t kind = 0; kind < 4; kind++)
        check_points(BL_SYMMETRY_AUTO, write_utf16("p.txt", forms[1], kind & 1, kind & 2), expected,
                     "UTF-16");
}

TEST(an_axis_or_a_quadrant_makes_the_whole)
{
    static const char *const axes[] = {"1\n3\n5\n7\n", "levels: u\n7, 5, 3, 1\n",
                                       "-7\n-5\n-3\n-1\n1\n3\n5\n7\n",
                                       "label,level\n0,7\n1,5\n11,3\n10,1\n", "7\n5\n1\n3\n"};
    for (size_t a = 0; a < BL_COUNT(axes); a++)
        check_points(BL_SYMMETRY_AXIS, write_file("a.txt", axes[a]), constellation("qam64"),
                     axes[a]);
    check_points(BL_SYMMETRY_QUADRANT, write_file("q.txt", "3+3i\n3+1i\n1+3i\n1+1i\n"),
                 constellation("qam16"), "quadrant");
}

TEST(ambiguous_constellations_are_refused)
{
    static const char *const cases[][2] = {
        {"3+3i\n3+1i\n1+3i\n1+1i\n", "give the symmetry quadrant"},
        {"1\n3\n-1\n-3\n", "give the symmetry axis"},
        {"radius,angle\n1,0\n1,90\n1,180\n1,-90\n", "polar"},
        {"0 -3\n1 -1\n2 3\n3 1\n", "may be i, or labels"},
        {"i,q,probability\n1,1,0\n-1,1,1\n", "unequal probabilities"},
        {"1,0\n(1),0\n", "p.csv:2: '(1)' is not"},
        {"1,0\n-1,#VALUE!\n", "p.csv:2: '#VALUE!' is not"},
        {"label,i,q\n00,1,\n01,3,\n10,-1,\n11,-3,\n", "the header has 3 names"},
        {"i,q\n1,0\n#N/A,1\n-1,0\n", "p.csv:3: '#N/A' is not"},
        {"1,O\n-1,0\n0,1\n0,-1\n", "line 1 was taken for a title"},
        {"1 -1 1 -1 3 -3 3 -3\n1 1 -1 -1 3 3 -3 -3\n", "one point a line"},
    };
    const bl_constellation *points;
    for (size_t c = 0; c < BL_COUNT(cases); c++)
        REFUSED(read_as(BL_SYMMETRY_AUTO, write_file("p.csv", cases[c][0]), &points), cases[c][1]);
    OK(read_as(BL_SYMMETRY_NONE, write_file("p.csv", "0,0\n1,0\n"), &points));
}

TEST(a_results_file_gives_its_constellations)
{
    bl_results *none;
    const bl_results *designs = job("optimize", "size=16 esn0=3,9 effort=0 out=designs.h5");
    NEAR(AT(job("capacity", "constellation=designs.h5:2 esn0=9"), 0, "bicm"),
         AT(designs, 1, "bicm"), 1e-12);
    REFUSED(try_job("capacity", "constellation=designs.h5 esn0=9", &none),
            "choose one, as in designs.h5:2");
    REFUSED(try_job("capacity", "constellation=designs.h5:3 esn0=9", &none), "only 2 rows");
}

TEST(a_permutation_file_says_where_each_bit_comes_from)
{
    static const char *const forms[] = {"4\n0\n3\n1\n2\n", "From MATLAB\n5,1,4,2,3\n",
                                        "4;0;3\r\n1;2;5\r\n"};
    const bl_interleaver *interleaver;
    for (size_t f = 0; f < BL_COUNT(forms); f++) {
        uint8_t planes[6];
        OK(bl_interleaver_create(write_file("pi.txt", forms[f]), 0, 2, 5, &arena, &interleaver,
                                 &error));
        bl_interleave(interleaver, (const uint8_t *)"abcde", planes, 3);
        assert_memory_equal(planes, "edcab", 6);
    }
    REFUSED(bl_interleaver_create(write_file("pi.txt", "0 1 2\n2 4\n"), 0, 2, 5, &arena,
                                  &interleaver, &error),
            "pi.txt:2: 2 is already on line 1");
    REFUSED(bl_interleaver_create(write_file("pi.txt", "0 1 2 3\n"), 0, 2, 5, &arena, &interleaver,
                                  &error),
            "4 numbers, for a frame of 5");
    REFUSED(bl_interleaver_create(write_file("pi.txt", "0 1 2 3 5\n"), 0, 2, 5, &arena,
                                  &interleaver, &error),
            "the place 4 is missing");
    REFUSED(bl_interleaver_create(write_file("pi.txt", "0\t1,000\t2\n"), 0, 2, 5, &arena,
                                  &interleaver, &error),
            "'1.000' is not a place");
}

static bl_results *run_study(const char *path)
{
    bl_study *study;
    bl_results *results;
    OK(bl_study_load(path, &study, &error));
    OK(bl_study_run(study, &results, &error));
    bl_study_destroy(study);
    return results;
}

TEST(a_study_may_be_saved_in_any_way_and_its_paths_are_its_own)
{
    assert_int_equal(mkdir("far", 0777), 0);
    write_file("far/h.txt", "1 1 0 1\n0 1 1 1\n");
    write_file("far/pi.txt", "3 1 0 2\n");
    write_file("far/points.txt", "1\n");
    const char *const text = "Code: h.txt\r\ninterleaver:\tpi.txt\r\nconstellation: "
                             "points.txt\r\nsymmetry: axis\r\nEsN0: -2\r\nmax_frames: 1\r\n";
    const char *const paths[] = {
        write_utf16("far/a.yaml", text, false, true),
        write_file("far/b.yaml",
                   "constellation: bpsk\nesn0:\u00a0\u22122\nmax_frames: 1\nlabel: caf\u00e9\n"),
        write_file("far/c.yaml", "constellation: bpsk\nesn0: -2\nmax_frames: 1\nlabel: caf\xe9\n")};
    for (size_t p = 0; p < BL_COUNT(paths); p++) {
        bl_results *results = run_study(paths[p]);
        NEAR(AT(results, 0, "esn0_db"), -2, 0);
        assert_string_equal(bl_results_text(results, 0, "label"), p ? "caf\u00e9" : "");
        bl_results_destroy(results);
    }
}

int main(void)
{
    RUN(T(every_form_gives_the_same_constellation), T(an_axis_or_a_quadrant_makes_the_whole),
        T(ambiguous_constellations_are_refused), T(a_results_file_gives_its_constellations),
        T(a_permutation_file_says_where_each_bit_comes_from),
        T(a_study_may_be_saved_in_any_way_and_its_paths_are_its_own));
}
