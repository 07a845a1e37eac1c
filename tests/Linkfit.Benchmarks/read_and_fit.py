"""What `linkfit fit FILE "y ~ ." --family binomial` takes the place of."""
import sys

import pandas
from sklearn.linear_model import LogisticRegression

frame = pandas.read_csv(sys.argv[1])
y = frame.pop("y")
print(LogisticRegression(penalty=None, solver=sys.argv[2], tol=1e-8, max_iter=1000).fit(frame, y).coef_)
