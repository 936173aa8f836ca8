"""A user's data set for feature selection: its header, IDs, classes and features.

    Classes         the column named class, target or label; else the last, or the first if the last is
                    plainly a feature. Where both could be, an error names the candidates
    IDs             are left out: a heading such as patient_id, a running number, or long codes in the first
                    column of a file without a header
    Words           two become 0 and 1: no and yes, or else by the alphabet. A column with more is left out
    Missing values  a column that lacks over half is left out, and then the incomplete rows. If a class would
                    lose over half its rows, the gaps get the median of each run's training rows instead
    Missing classes those rows are left out; over a tenth of the rows is an error

Without a header the names are x1, x2, ..., and `class` for the last.
"""
