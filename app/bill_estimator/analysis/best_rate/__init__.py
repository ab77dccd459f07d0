"""“Am I on the best rate?”"""
