<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<Project xmlns="http://schemas.microsoft.com/project">
<SaveVersion>14</SaveVersion><Title>Format 3</Title><ScheduleFromStart>1</ScheduleFromStart><StartDate>2027-01-11T00:00:00</StartDate><FinishDate>2027-01-15T10:00:00</FinishDate><CurrencyCode>XXX</CurrencyCode><CalendarUID>1</CalendarUID><MinutesPerDay>480</MinutesPerDay><MinutesPerWeek>2400</MinutesPerWeek><DaysPerMonth>20</DaysPerMonth><DefaultTaskType>1</DefaultTaskType><DurationFormat>5</DurationFormat><WorkFormat>2</WorkFormat><NewTasksAreManual>1</NewTasksAreManual><ProjectExternallyEdited>0</ProjectExternallyEdited>
<ExtendedAttributes>
<ExtendedAttribute><FieldID>188743731</FieldID><FieldName>Text1</FieldName><Alias>Wrenchplan order</Alias></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743734</FieldID><FieldName>Text2</FieldName><Alias>Wrenchplan operation</Alias></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743737</FieldID><FieldName>Text3</FieldName><Alias>Wrenchplan TAG</Alias></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743740</FieldID><FieldName>Text4</FieldName><Alias>Wrenchplan type</Alias></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743743</FieldID><FieldName>Text5</FieldName><Alias>Wrenchplan status</Alias></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743746</FieldID><FieldName>Text6</FieldName><Alias>Wrenchplan whole duration (h)</Alias></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743747</FieldID><FieldName>Text7</FieldName><Alias>Wrenchplan not scheduled</Alias></ExtendedAttribute>
</ExtendedAttributes>
<Calendars>
<Calendar><UID>1</UID><Name>Day</Name><IsBaseCalendar>1</IsBaseCalendar><BaseCalendarUID>-1</BaseCalendarUID><WeekDays>
<WeekDay><DayType>1</DayType><DayWorking>0</DayWorking></WeekDay>
<WeekDay><DayType>2</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime>
<WorkingTime><FromTime>13:00:00</FromTime><ToTime>17:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>3</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime>
<WorkingTime><FromTime>13:00:00</FromTime><ToTime>17:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>4</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime>
<WorkingTime><FromTime>13:00:00</FromTime><ToTime>17:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>5</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime>
<WorkingTime><FromTime>13:00:00</FromTime><ToTime>17:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>6</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime>
<WorkingTime><FromTime>13:00:00</FromTime><ToTime>17:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>7</DayType><DayWorking>0</DayWorking></WeekDay>
</WeekDays>
</Calendar>
<Calendar><UID>2</UID><Name>Cleaning</Name><IsBaseCalendar>1</IsBaseCalendar><BaseCalendarUID>-1</BaseCalendarUID><WeekDays>
<WeekDay><DayType>1</DayType><DayWorking>0</DayWorking></WeekDay>
<WeekDay><DayType>2</DayType><DayWorking>0</DayWorking></WeekDay>
<WeekDay><DayType>3</DayType><DayWorking>0</DayWorking></WeekDay>
<WeekDay><DayType>4</DayType><DayWorking>0</DayWorking></WeekDay>
<WeekDay><DayType>5</DayType><DayWorking>0</DayWorking></WeekDay>
<WeekDay><DayType>6</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>7</DayType><DayWorking>0</DayWorking></WeekDay>
</WeekDays>
</Calendar>
<Calendar><UID>3</UID><Name>24/7</Name><IsBaseCalendar>1</IsBaseCalendar><BaseCalendarUID>-1</BaseCalendarUID><WeekDays>
<WeekDay><DayType>1</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>00:00:00</FromTime><ToTime>00:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>2</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>00:00:00</FromTime><ToTime>00:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>3</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>00:00:00</FromTime><ToTime>00:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>4</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>00:00:00</FromTime><ToTime>00:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>5</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>00:00:00</FromTime><ToTime>00:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>6</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>00:00:00</FromTime><ToTime>00:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>7</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>00:00:00</FromTime><ToTime>00:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
</WeekDays>
</Calendar>
<Calendar><UID>4</UID><Name>Fitter</Name><IsBaseCalendar>0</IsBaseCalendar><BaseCalendarUID>1</BaseCalendarUID></Calendar>
<Calendar><UID>5</UID><Name>Welder</Name><IsBaseCalendar>0</IsBaseCalendar><BaseCalendarUID>1</BaseCalendarUID></Calendar>
</Calendars>
<Tasks>
<Task><UID>0</UID><ID>0</ID><Name>Format 3</Name><IsNull>0</IsNull><OutlineNumber>0</OutlineNumber><OutlineLevel>0</OutlineLevel><Start>2027-01-11T00:00:00</Start><Summary>1</Summary><Notes>The text below is the whole Wrenchplan plan, with its rules, limits, people and other sheets. Delete it if those should not travel with this file.
[Wrenchplan plan]
eJztWG1v2zYQ/p5fQQgYkAF1J8lx3vrJcZtia1obSQZ/GPqBtphIiEwKFBXPCPLfdzzqXZTjAO2K
bgbSpDpKd88dH94Lnw6cOyFXVDnnxFlLxpdhElPuvDlwHplMI8FhYQhPMy09J0/OF7pi+uVL/IwM
nTfEuVFUogbf9U8GrjfwPC3+wIOGcGTeZQk5XEX8V1jzRiD5KGis35sL+UAXMdNvTWjMeECllr+n
Gy2agY2IxkTIAJDpBS60/IsgCc1SRrKEKEEOQ63YhYUrQQNy+It+PNPPnxjTb9wzFTKZL5xoADPJ
HhlX0SMjjMp4Qw4DukkRn/sMvk8Li38dPJkHbR1dfM/SpYwSZQLlXDPO1iRl4BAs3o4/auHMGyN+
GQkZqQ0GFGOmMnRjmjBuIiMSFGxY6oDdmi3fYmsKGxTSLCaBBOQNexevs3eFrsxppCJ+T4APWqid
IA+R0kvXjAYbYsyWuzmE6Jy7bgvp0IJ0zuKALCRdPjBVw2nMvgizhSthcgWomlaPrHuR0EiSBU0h
nPXoTHYyey0yMItUn0ZxzkkIdsbqURh6zvPBV80RwEW1aTtPymWUuAg3M5Kcsb6mMmMBgvDIZaQU
fG+FNuWMKEZXBVesJ3BI3FO9PbB4GfEoDXfYvC5U3wbV64M6vlO5IteOvKScObo21AZXL2qvi9rf
LcDDOmp/a4CtuIZbcR33HIWXcbWiqQ9LH655uCFcKJIuQxZkMcP0GikSpWRdnRLSf0S+KZpGvrJG
bbSVg7B61o1aF+cuHKxw7s7BPE9aYZ9tg50fHTz3VxF/wCOvH65hT4rzr/+vv8OqIzPOYXe0xs9s
tcjrFxSGdwRQ6F+YlMaKxIymGo1v1F+zVGRyWWnNn7EClwz+FJlKeytpkJfPhC6r7FarhKcuhruu
p4rdNj2eATR+pFFMF1FspOh2UawLkJbiDX/Q5c+CDy5lhKGVAjNYSZFbgdvml5x4nZ7ygOZ6Tqx6
JhDgYisKZTsBQu9v6X3hZKOItUoPkIIRryAbWQqzpW9HCKfVFlDoulSuqrl+8cL6pLuecxKOf0nK
OWyqWFthFx7Xi8Zxw/ly5ahh23xujauBMGMiQf5rmzPguwnMmFPUjfxqUHiKTZnSC2mNlGi0+v5C
2D5vvTTZNF4qNBn6LlLocVkZHN3NlhW7kRx/M/mjg90Ws1N7zJpFtqnd31l7WRC72j27dv8V2Fun
pqekbdduduWbKD/aGfqoN+zNutLU3g674YpN+Vmf8nr2v4DmMjZdItJpLJehbsaLo8dYrTiYhrLM
5J3+spVEJiHl99DohYyIyDJPfID+f2Oq30pwFeIsxP5WzRbVH/in+HZzsNHd5hVVrJIMm02xb62d
7SL8dtTXCkJuJeIuRwbaPVN2KqdvFPhqcRvl6HWSrZKtbm9gWnPQkRS8Frxw+3jgwo9JUSLjKiV3
+QZPxArSEprCsQZmXZMMij3ojAWdFqcVkT/EgiRmNi4nMqft65zGD7a5CMToKVKoPRiVjvpkjTyy
7i9Q8nTrPHOTpQA1gF6xu39u//5NOQmqWvuO3IaZFv8JY3JcWT8eDIujUASi4Lc1MD0taDMsv6ci
BmruPHhgtHcy59vMVURsGjvedcphKkuaAc1vJGrEaY9sJmY4Ua6LJGFNCt2hszjROrlU0mFO+FnE
uZkLKjPpknEK/NBGnHGKceJICFcvCyy9xUs5lP/wvdD+Hmh/D/Tz3wP9wJub73r98l3vUP7VK5Ef
ea+xv5xw9pcT/6fLidatw9ZZfz+57Se3/eS2n9x+sskNwEmWMolNfu/kdvD14Bn//QPX77QZ
[End]</Notes></Task>
<Task><UID>1</UID><ID>1</ID><Name>Renew seal</Name><Active>1</Active><Manual>0</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>1</OutlineNumber><OutlineLevel>1</OutlineLevel><Priority>500</Priority><Start>2027-01-13T08:00:00</Start><Finish>2027-01-13T11:00:00</Finish><DurationFormat>5</DurationFormat><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>1</Summary><ConstraintType>0</ConstraintType><CalendarUID>-1</CalendarUID><ExtendedAttribute><FieldID>188743731</FieldID><Value>1</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743737</FieldID><Value>P1A</Value></ExtendedAttribute>
</Task>
<Task><UID>2</UID><ID>2</ID><Name>1/10</Name><Active>1</Active><Manual>1</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>1.1</OutlineNumber><OutlineLevel>2</OutlineLevel><Priority>500</Priority><Start>2027-01-13T08:00:00</Start><Finish>2027-01-13T10:00:00</Finish><Duration>PT2H0M0S</Duration><DurationFormat>5</DurationFormat><Work>PT2H0M0S</Work><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>0</Summary><PercentComplete>0</PercentComplete><ActualDuration>PT0H0M0S</ActualDuration><RemainingDuration>PT2H0M0S</RemainingDuration><ConstraintType>0</ConstraintType><CalendarUID>1</CalendarUID><ExtendedAttribute><FieldID>188743731</FieldID><Value>1</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743734</FieldID><Value>10</Value></ExtendedAttribute>
<ManualStart>2027-01-13T08:00:00</ManualStart><ManualFinish>2027-01-13T10:00:00</ManualFinish><ManualDuration>PT2H0M0S</ManualDuration></Task>
<Task><UID>3</UID><ID>3</ID><Name>1/20</Name><Active>1</Active><Manual>1</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>1.2</OutlineNumber><OutlineLevel>2</OutlineLevel><Priority>500</Priority><Start>2027-01-13T10:00:00</Start><Finish>2027-01-13T11:00:00</Finish><Duration>PT1H0M0S</Duration><DurationFormat>5</DurationFormat><Work>PT1H0M0S</Work><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>0</Summary><PercentComplete>0</PercentComplete><ActualDuration>PT0H0M0S</ActualDuration><RemainingDuration>PT1H0M0S</RemainingDuration><ConstraintType>0</ConstraintType><CalendarUID>1</CalendarUID><PredecessorLink><PredecessorUID>2</PredecessorUID><Type>1</Type><CrossProject>0</CrossProject><LinkLag>0</LinkLag><LagFormat>5</LagFormat></PredecessorLink>
<ExtendedAttribute><FieldID>188743731</FieldID><Value>1</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743734</FieldID><Value>20</Value></ExtendedAttribute>
<ManualStart>2027-01-13T10:00:00</ManualStart><ManualFinish>2027-01-13T11:00:00</ManualFinish><ManualDuration>PT1H0M0S</ManualDuration></Task>
<Task><UID>4</UID><ID>4</ID><Name>Overhaul drive</Name><Active>1</Active><Manual>0</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>2</OutlineNumber><OutlineLevel>1</OutlineLevel><Priority>500</Priority><Start>2027-01-13T13:00:00</Start><Finish>2027-01-13T16:00:00</Finish><DurationFormat>5</DurationFormat><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>1</Summary><ConstraintType>4</ConstraintType><CalendarUID>-1</CalendarUID><ConstraintDate>2027-01-13T10:00:00</ConstraintDate><ExtendedAttribute><FieldID>188743731</FieldID><Value>2</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743737</FieldID><Value>P1B</Value></ExtendedAttribute>
</Task>
<Task><UID>5</UID><ID>5</ID><Name>2/10</Name><Active>1</Active><Manual>1</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>2.1</OutlineNumber><OutlineLevel>2</OutlineLevel><Priority>500</Priority><Start>2027-01-13T13:00:00</Start><Finish>2027-01-13T16:00:00</Finish><Duration>PT3H0M0S</Duration><DurationFormat>5</DurationFormat><Work>PT6H0M0S</Work><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>0</Summary><PercentComplete>0</PercentComplete><ActualDuration>PT0H0M0S</ActualDuration><RemainingDuration>PT3H0M0S</RemainingDuration><ConstraintType>0</ConstraintType><CalendarUID>1</CalendarUID><ExtendedAttribute><FieldID>188743731</FieldID><Value>2</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743734</FieldID><Value>10</Value></ExtendedAttribute>
<ManualStart>2027-01-13T13:00:00</ManualStart><ManualFinish>2027-01-13T16:00:00</ManualFinish><ManualDuration>PT3H0M0S</ManualDuration></Task>
<Task><UID>6</UID><ID>6</ID><Name>Weld bracket</Name><Active>1</Active><Manual>0</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>3</OutlineNumber><OutlineLevel>1</OutlineLevel><Priority>500</Priority><DurationFormat>5</DurationFormat><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>1</Summary><ConstraintType>0</ConstraintType><CalendarUID>-1</CalendarUID><ExtendedAttribute><FieldID>188743731</FieldID><Value>3</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743737</FieldID><Value>L1</Value></ExtendedAttribute>
</Task>
<Task><UID>7</UID><ID>7</ID><Name>3/10</Name><Active>1</Active><Manual>1</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>3.1</OutlineNumber><OutlineLevel>2</OutlineLevel><Priority>500</Priority><Duration>PT1H0M0S</Duration><DurationFormat>5</DurationFormat><Work>PT1H0M0S</Work><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>0</Summary><PercentComplete>0</PercentComplete><ActualDuration>PT0H0M0S</ActualDuration><RemainingDuration>PT1H0M0S</RemainingDuration><ConstraintType>0</ConstraintType><CalendarUID>1</CalendarUID><ExtendedAttribute><FieldID>188743731</FieldID><Value>3</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743734</FieldID><Value>10</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743747</FieldID><Value>it is waiting for permit</Value></ExtendedAttribute>
<ManualDuration>PT1H0M0S</ManualDuration></Task>
<Task><UID>8</UID><ID>8</ID><Name>Repair bases</Name><Active>1</Active><Manual>0</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>4</OutlineNumber><OutlineLevel>1</OutlineLevel><Priority>500</Priority><Start>2027-01-15T08:00:00</Start><Finish>2027-01-15T10:00:00</Finish><DurationFormat>5</DurationFormat><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>1</Summary><ConstraintType>0</ConstraintType><CalendarUID>-1</CalendarUID><ExtendedAttribute><FieldID>188743731</FieldID><Value>4</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743737</FieldID><Value>P1C</Value></ExtendedAttribute>
</Task>
<Task><UID>9</UID><ID>9</ID><Name>4/10</Name><Active>1</Active><Manual>1</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>4.1</OutlineNumber><OutlineLevel>2</OutlineLevel><Priority>500</Priority><Start>2027-01-15T08:00:00</Start><Finish>2027-01-15T09:00:00</Finish><Duration>PT1H0M0S</Duration><DurationFormat>5</DurationFormat><Work>PT1H0M0S</Work><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>0</Summary><PercentComplete>0</PercentComplete><ActualDuration>PT0H0M0S</ActualDuration><RemainingDuration>PT1H0M0S</RemainingDuration><ConstraintType>0</ConstraintType><CalendarUID>1</CalendarUID><ExtendedAttribute><FieldID>188743731</FieldID><Value>4</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743734</FieldID><Value>10</Value></ExtendedAttribute>
<ManualStart>2027-01-15T08:00:00</ManualStart><ManualFinish>2027-01-15T09:00:00</ManualFinish><ManualDuration>PT1H0M0S</ManualDuration></Task>
<Task><UID>10</UID><ID>10</ID><Name>4/20</Name><Active>1</Active><Manual>1</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>4.2</OutlineNumber><OutlineLevel>2</OutlineLevel><Priority>500</Priority><Start>2027-01-15T09:00:00</Start><Finish>2027-01-15T10:00:00</Finish><Duration>PT1H0M0S</Duration><DurationFormat>5</DurationFormat><Work>PT1H0M0S</Work><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>0</Summary><PercentComplete>0</PercentComplete><ActualDuration>PT0H0M0S</ActualDuration><RemainingDuration>PT1H0M0S</RemainingDuration><ConstraintType>0</ConstraintType><CalendarUID>1</CalendarUID><PredecessorLink><PredecessorUID>9</PredecessorUID><Type>1</Type><CrossProject>0</CrossProject><LinkLag>0</LinkLag><LagFormat>5</LagFormat></PredecessorLink>
<ExtendedAttribute><FieldID>188743731</FieldID><Value>4</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743734</FieldID><Value>20</Value></ExtendedAttribute>
<ManualStart>2027-01-15T09:00:00</ManualStart><ManualFinish>2027-01-15T10:00:00</ManualFinish><ManualDuration>PT1H0M0S</ManualDuration></Task>
</Tasks>
<Resources>
<Resource><UID>1</UID><ID>1</ID><Name>Fitter</Name><Type>1</Type><IsNull>0</IsNull><Code>Fitter</Code><Group>Trade</Group><MaxUnits>3</MaxUnits><CalendarUID>4</CalendarUID></Resource>
<Resource><UID>2</UID><ID>2</ID><Name>Welder</Name><Type>1</Type><IsNull>0</IsNull><Code>Welder</Code><Group>Trade</Group><MaxUnits>1</MaxUnits><CalendarUID>5</CalendarUID></Resource>
</Resources>
<Assignments>
<Assignment><UID>1</UID><TaskUID>2</TaskUID><ResourceUID>1</ResourceUID><PercentWorkComplete>0</PercentWorkComplete><ActualWork>PT0H0M0S</ActualWork><Finish>2027-01-13T10:00:00</Finish><RemainingWork>PT2H0M0S</RemainingWork><Start>2027-01-13T08:00:00</Start><Units>1</Units><Work>PT2H0M0S</Work></Assignment>
<Assignment><UID>2</UID><TaskUID>3</TaskUID><ResourceUID>1</ResourceUID><PercentWorkComplete>0</PercentWorkComplete><ActualWork>PT0H0M0S</ActualWork><Finish>2027-01-13T11:00:00</Finish><RemainingWork>PT1H0M0S</RemainingWork><Start>2027-01-13T10:00:00</Start><Units>1</Units><Work>PT1H0M0S</Work></Assignment>
<Assignment><UID>3</UID><TaskUID>5</TaskUID><ResourceUID>1</ResourceUID><PercentWorkComplete>0</PercentWorkComplete><ActualWork>PT0H0M0S</ActualWork><Finish>2027-01-13T16:00:00</Finish><RemainingWork>PT6H0M0S</RemainingWork><Start>2027-01-13T13:00:00</Start><Units>2</Units><Work>PT6H0M0S</Work></Assignment>
<Assignment><UID>4</UID><TaskUID>7</TaskUID><ResourceUID>2</ResourceUID><PercentWorkComplete>0</PercentWorkComplete><ActualWork>PT0H0M0S</ActualWork><RemainingWork>PT1H0M0S</RemainingWork><Units>1</Units><Work>PT1H0M0S</Work></Assignment>
<Assignment><UID>5</UID><TaskUID>9</TaskUID><ResourceUID>2</ResourceUID><PercentWorkComplete>0</PercentWorkComplete><ActualWork>PT0H0M0S</ActualWork><Finish>2027-01-15T09:00:00</Finish><RemainingWork>PT1H0M0S</RemainingWork><Start>2027-01-15T08:00:00</Start><Units>1</Units><Work>PT1H0M0S</Work></Assignment>
<Assignment><UID>6</UID><TaskUID>10</TaskUID><ResourceUID>2</ResourceUID><PercentWorkComplete>0</PercentWorkComplete><ActualWork>PT0H0M0S</ActualWork><Finish>2027-01-15T10:00:00</Finish><RemainingWork>PT1H0M0S</RemainingWork><Start>2027-01-15T09:00:00</Start><Units>1</Units><Work>PT1H0M0S</Work></Assignment>
</Assignments>
</Project>
